package org.starmesh.internal.io.catalog;

import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.AnalysisException;
import org.starmesh.internal.base.points.BadInputException;
import org.starmesh.internal.format.core.Excerpt;

/** Puts Spark SQL's complaints into one line for the user. */
public final class SparkErrors {
    private SparkErrors() {}

    /** Turns Spark's complaint about a plan, which Java does not see as thrown, into bad input. */
    public static <T> T analysed(Supplier<T> plan, UnaryOperator<String> message) {
        try {
            return plan.get();
        } catch (Exception e) {
            if (e instanceof AnalysisException analysis) {
                throw new BadInputException(message.apply(reason(analysis.getSimpleMessage())), e);
            }
            throw e;
        }
    }

    /** The first line of a message of Spark's, without its codes. */
    public static String reason(String message) {
        return Excerpt.oneLine(
                message.strip().lines().findFirst().orElse("").replaceAll("^\\[[A-Z_.]+] |\\.? SQLSTATE.*", ""));
    }
}
