package org.starmesh.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.starmesh.internal.base.points.BadInputException;
import org.starmesh.internal.io.catalog.TableName;
import org.starmesh.internal.io.publish.Folder;
import org.starmesh.internal.io.publish.Target;
import org.starmesh.internal.spark.Sessions;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * What {@code starmesh-submit} does on the submitting machine, with the job's settings.
 *
 * <pre>
 * prepare MODE OPTIONS ARGUMENT...   checks the job's arguments, and prints settings for it in that deploy mode. OPTIONS is
 *                                    the file of the {@link SpeedOptions}.
 * collect URL ARGUMENT...            prints the messages in a {@link StatusFile}, and ends with the job's status
 * </pre>
 */
public final class Submission {
    /** Begins each line that holds a setting, since Java and Spark may print too. */
    static final String MARK = "starmesh-setting ";

    private static final String YARN_ATTEMPTS = "spark.yarn.maxAppAttempts";

    private Submission() {}

    public static void main(String[] args) {
        Charset charset = Charset.defaultCharset();
        // Only the script reads these, and masking a password in them would change the user's setting.
        PrintWriter settings = new PrintWriter(System.out, true, charset);
        Main.prepare(List.of(args));
        int status = run(
                settings, new PrintWriter(System.out, true, charset), new PrintWriter(System.err, true, charset), args);
        Sessions.stop();
        System.exit(status);
    }

    static int run(PrintWriter settings, PrintWriter out, PrintWriter err, String... args) {
        boolean preparing = args[0].equals("prepare");
        String[] job = Arrays.copyOfRange(args, preparing ? 3 : 2, args.length);
        try {
            if (!preparing) {
                return StatusFile.at(args[1], hadoopOf(job)).replay(out, err);
            }
            Optional<ParseResult> command = commandOf(job);
            if (command.isEmpty()) {
                // A wrong call, or one for help, is answered here.
                return Main.run(out, err, job);
            }
            Map<String, String> given = System.getProperties().stringPropertyNames().stream()
                    .collect(Collectors.toMap(key -> key, System::getProperty));
            List<String> chosen = javaOptions(SpeedOptions.read(Path.of(args[2])), given);
            if (job[0].equals("mesh")) {
                List<String> sizing = new ArrayList<>(List.of(job));
                sizing.add(1, "--print-sizing");
                StringWriter sizes = new StringWriter();
                int status = Main.run(new PrintWriter(sizes), err, sizing.toArray(String[]::new));
                if (status != 0) {
                    return status;
                }
                sizes.toString().lines().filter(line -> !line.isEmpty()).forEach(chosen::add);
            }
            if (args[1].equals("cluster")) {
                chosen.add(StatusFile.SETTING + "="
                        + create(command.get(), hadoopOf(job)).url());
                // YARN would run the whole job again after any status but 0, also after bad input.
                chosen.add(YARN_ATTEMPTS + "=" + given.getOrDefault(YARN_ATTEMPTS, "1"));
            }
            chosen.forEach(setting -> settings.println(MARK + setting));
            return 0;
        } catch (IOException | RuntimeException e) {
            Failure failure = Failure.of(e);
            err.println("starmesh: " + failure.message());
            return failure.status();
        }
    }

    /** This process was started as a driver would be, so its own options show what the environment adds. */
    private static List<String> javaOptions(SpeedOptions speed, Map<String, String> given) {
        List<String> own = ManagementFactory.getRuntimeMXBean().getInputArguments();
        List<String> everywhere = List.of(
                System.getenv().getOrDefault("JAVA_TOOL_OPTIONS", ""),
                System.getenv().getOrDefault("JDK_JAVA_OPTIONS", ""),
                given.getOrDefault("spark.executorEnv.JAVA_TOOL_OPTIONS", ""));
        return new ArrayList<>(List.of(
                "spark.driver.extraJavaOptions=" + speed.extraOptions("driver", given, own),
                "spark.executor.extraJavaOptions=" + speed.extraOptions("executor", given, everywhere)));
    }

    /** The file lies beside the output. For a table, or a command without an output, it lies in Hadoop's working folder. */
    private static StatusFile create(ParseResult command, Configuration hadoop) {
        String chosen = System.getProperty(StatusFile.FOLDER_SETTING);
        Optional<String> output = command.matchedPositionals().stream()
                .filter(names -> names.paramLabel().endsWith("OUTPUT"))
                .flatMap(names -> names.originalStringValues().stream())
                .reduce((earlier, last) -> last)
                .filter(name -> !TableName.isTable(name));
        Target folder = chosen != null
                ? Target.of(chosen, hadoop)
                : Target.of(output.orElse("status"), hadoop).parent();
        try {
            return StatusFile.create(new Folder(folder));
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException(
                    folder.name() + ": cannot write the driver's status there; set " + StatusFile.FOLDER_SETTING
                            + " to a folder that this machine and the cluster can write",
                    e);
        }
    }

    /** Hadoop's settings as a job with these arguments has them. */
    static Configuration hadoopOf(String... job) {
        return commandOf(job)
                .map(command -> command.commandSpec().commandLine().<Subcommand>getCommand().spark)
                .orElseGet(SparkFlags::new)
                .hadoopWithoutSession();
    }

    private static Optional<ParseResult> commandOf(String... job) {
        try {
            ParseResult parsed = Main.parser().parseArgs(job);
            return Optional.ofNullable(parsed.subcommand())
                    .filter(command -> !command.isUsageHelpRequested()
                            && !parsed.isUsageHelpRequested()
                            && !parsed.isVersionHelpRequested());
        } catch (ParameterException wrong) {
            return Optional.empty();
        }
    }
}
