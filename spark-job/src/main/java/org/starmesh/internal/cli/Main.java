package org.starmesh.internal.cli;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;
import java.util.concurrent.Callable;
import org.starmesh.internal.engine.Sessions;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The entry point of the launcher and of spark-submit. Commands print through their {@link CommandLine}'s writers. */
@Command(
        name = "starmesh",
        description = "Turns point clouds of any size into triangle meshes.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {GenerateCommand.class})
public final class Main implements Callable<Integer> {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    @Option(names = "--verbose", scope = ScopeType.INHERIT, description = "Show Spark's log, and stack traces.")
    boolean verbose;

    private Main() {}

    public static void main(String[] args) {
        if (!List.of(args).contains("--verbose")) {
            hideLog();
        }
        System.setErr(Secrets.of(List.of(args)).guard(System.err));
        Charset charset = Charset.defaultCharset();
        int status = run(new PrintWriter(System.out, true, charset), new PrintWriter(System.err, true, charset), args);
        Sessions.stop();
        // YARN takes any call of exit, even with zero, for a failure.
        if (status != 0 || !Sessions.submitted()) {
            System.exit(status);
        }
    }

    /** Runs one command and returns its exit status. A Spark session that it starts is left running. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        Main main = new Main();
        CommandLine line = new CommandLine(main)
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(100)
                .setParameterExceptionHandler((wrong, given) -> wrongCall(wrong, err))
                .setExecutionExceptionHandler((failure, command, parsed) -> main.failed(failure, err));
        line.getCommandSpec().version("starmesh " + Main.class.getPackage().getImplementationVersion());
        try {
            return line.execute(args);
        } catch (OutOfMemoryError failure) {
            return main.failed(failure, err);
        } finally {
            out.flush();
            err.flush();
        }
    }

    @Override
    public Integer call() {
        throw new ParameterException(new CommandLine(this), "no command was given");
    }

    private static void hideLog() {
        if (Sessions.submitted()) {
            System.getProperties().putIfAbsent("spark.log.level", "ERROR");
        } else {
            // Starting Log4j only to silence it would take a third of a second.
            System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
            System.setProperty("slf4j.internal.verbosity", "WARN");
        }
    }

    private static int wrongCall(ParameterException wrong, PrintWriter err) {
        String command = wrong.getCommandLine().getCommandSpec().qualifiedName();
        err.println("starmesh: " + wrong.getMessage() + " (see '" + command + " --help')");
        return Failure.BAD_INPUT;
    }

    private int failed(Throwable thrown, PrintWriter err) {
        Failure failure = Failure.of(thrown);
        if (verbose) {
            thrown.printStackTrace(err);
        }
        err.println("starmesh: " + failure.message());
        return failure.status();
    }
}
