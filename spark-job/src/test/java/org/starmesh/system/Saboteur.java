package org.starmesh.system;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.util.TaskCompletionListener;

/**
 * Makes tasks go wrong when their work is done but not yet reported, the moment at which a second attempt can do most
 * harm. For each stage that it strikes it leaves a file of that name, so a test can tell that it did.
 */
public final class Saboteur implements SparkPlugin {
    private static final String FAULT = "spark.saboteur.fault";
    private static final String MARKS = "spark.saboteur.marks";

    /** What goes wrong. */
    enum Fault {
        /** In each stage of the job, one executor dies. */
        DEATH,
        /** Every task fails at its first attempt. */
        FAILURE,
        /** In each stage a task stalls for a while; in each step of writing, until a speculated copy overtakes it. */
        STALL,
        /** A task of the last stage never ends. */
        HANG,
        /** The executor never finishes deleting the cached cells, and is slow to stop. */
        LOCK
    }

    static List<String> conf(Fault fault, Path marks) {
        return Installed.conf(
                "spark.plugins=" + Saboteur.class.getName(),
                "spark.executor.extraClassPath=" + Build.TEST_CLASSES,
                FAULT + "=" + fault,
                MARKS + "=" + marks);
    }

    @Override
    public DriverPlugin driverPlugin() {
        return null;
    }

    @Override
    public ExecutorPlugin executorPlugin() {
        return new Striker();
    }

    private static final class Striker implements ExecutorPlugin {
        private Fault fault;
        private Path marks;

        @Override
        public void init(PluginContext context, Map<String, String> extra) {
            fault = Fault.valueOf(context.conf().get(FAULT));
            marks = Path.of(context.conf().get(MARKS));
        }

        @Override
        public void onTaskStart() {
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) this::strike);
        }

        @Override
        public void shutdown() {
            if (fault == Fault.LOCK) {
                // As if it had gigabytes to delete.
                new CompletableFuture<Boolean>()
                        .completeOnTimeout(true, 4, TimeUnit.SECONDS)
                        .join();
            }
        }

        private void strike(TaskContext task) {
            String stage = task.getLocalProperty("spark.job.description");
            if (stage == null || task.isFailed()) {
                return;
            }
            if (fault == Fault.DEATH && mark(stage)) {
                Runtime.getRuntime().halt(137);
            } else if (fault == Fault.FAILURE && task.attemptNumber() == 0) {
                mark(stage);
                throw new IllegalStateException("sabotage");
            } else if (fault == Fault.STALL && task.attemptNumber() > 0) {
                mark(stage);
            } else if (fault == Fault.STALL && task.partitionId() == 1 && stage.equals("write")) {
                stall(task, Duration.ofMinutes(3));
            } else if (fault == Fault.STALL && task.partitionId() == 1 && mark("." + stage)) {
                stall(task, Duration.ofSeconds(2));
            } else if (fault == Fault.HANG && stage.equals("write") && mark(stage)) {
                stall(task, Duration.ofMinutes(10));
            } else if (fault == Fault.LOCK && stage.equals("write")) {
                // From another thread, since Spark frees a task's locks at its end.
                CompletableFuture.runAsync(this::lockCachedBlocks).join();
            }
        }

        private void lockCachedBlocks() {
            BlockManager blocks = SparkEnv.get().blockManager();
            blocks.getMatchingBlockIds(BlockId::isRDD)
                    .foreach(block -> blocks.getLocalValues(block).isDefined() && mark("locked"));
        }

        private static void stall(TaskContext task, Duration most) {
            long end = System.nanoTime() + most.toNanos();
            while (!task.isInterrupted() && System.nanoTime() < end) {
                LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
            }
        }

        /** Whether this is the first mark of that name. */
        private boolean mark(String name) {
            try {
                Files.createDirectories(marks);
                return marks.resolve(name).toFile().createNewFile();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
