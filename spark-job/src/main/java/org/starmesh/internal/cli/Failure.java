package org.starmesh.internal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.starmesh.internal.points.BadInputException;

/** What to tell the user about an exception, which Spark may have wrapped many times on its way from an executor. */
record Failure(int status, String message) {
    static final int OTHER = 1;
    static final int BAD_INPUT = 2;

    /** How Spark, YARN and Kubernetes report an executor that they lost for want of memory. */
    private static final Pattern OUT_OF_MEMORY = Pattern.compile(
            "OutOfMemoryError|OOMKilled|exceeding (physical )?memory limits|(?i:exit(ed with)? (code|status):? 52\\b)");

    static Failure of(Throwable thrown) {
        List<Throwable> chain = new ArrayList<>();
        for (Throwable cause = thrown; cause != null && !chain.contains(cause); cause = cause.getCause()) {
            chain.add(cause);
        }
        for (Throwable cause : chain) {
            if (cause instanceof BadInputException) {
                return new Failure(BAD_INPUT, String.valueOf(cause.getMessage()));
            }
        }
        if (chain.stream()
                .anyMatch(cause -> OUT_OF_MEMORY.matcher(cause.toString()).find())) {
            return new Failure(
                    OTHER,
                    "out of memory. Lower --cell-points, or raise the heap: STARMESH_HEAP=8g for the launcher,"
                            + " --executor-memory and --driver-memory for spark-submit");
        }
        Throwable root = chain.get(chain.size() - 1);
        String text = root instanceof IOException && root.getMessage() != null ? root.getMessage() : root.toString();
        return new Failure(OTHER, text.lines().findFirst().orElse("") + " (--verbose shows more)");
    }
}
