package org.starmesh.internal.io.input;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.starmesh.internal.base.points.BadInputException;
import org.starmesh.internal.format.core.Column;
import org.starmesh.internal.format.core.Excerpt;
import org.starmesh.internal.io.catalog.SparkErrors;

/** The text of --where, which is empty if every row is wanted. Only Spark's parser of expressions ever sees it. */
record Condition(String sql) implements Serializable {
    static final Condition NONE = new Condition("");

    private static final Pattern TOKEN = Pattern.compile(
            "'(?:[^'\\\\]|\\\\.)*+'|\"(?:[^\"\\\\]|\\\\.)*+\"|`((?:[^`]|``)++)`|(?<![\\w.])([A-Za-z_]\\w*+)(?!\\s*[(.\\[])");

    static String quote(String name) {
        return "`" + name.replace("`", "``") + "`";
    }

    /** The words that could name a column, each once whatever its case. */
    List<String> words() {
        Map<String, String> words = new LinkedHashMap<>();
        for (Matcher token = TOKEN.matcher(sql); token.find(); ) {
            String word =
                    token.group(1) == null ? token.group(2) : token.group(1).replace("``", "`");
            if (word != null) {
                words.putIfAbsent(word.toLowerCase(Locale.ROOT), word);
            }
        }
        return List.copyOf(words.values());
    }

    /** Whether the condition may use a top-level column. It errs toward yes. */
    boolean mayUse(String column) {
        return Pattern.compile(
                        "(?<!\\w)" + Pattern.quote(column.replace("`", "``")) + "(?!\\w)",
                        Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE)
                .matcher(sql)
                .find();
    }

    /** Does work that evaluates the condition. A value on which it fails, as in a bad cast, is the user's to mend. */
    <T> T evaluating(String input, Supplier<T> work) {
        try {
            return work.get();
        } catch (RuntimeException e) {
            // SQL's class 22 is "data exception".
            if (!sql.isEmpty()
                    && e instanceof SparkThrowable fault
                    && String.valueOf(fault.getSqlState()).startsWith("22")) {
                String reason =
                        SparkErrors.reason(String.valueOf(e.getMessage())).replaceFirst("\\. .*", "");
                BadInputException bad = new BadInputException(input + ": --where fails on a row: " + reason
                        + ". Guard the condition, as with try_cast or try_divide.");
                bad.addSuppressed(e);
                throw bad;
            }
            throw e;
        }
    }

    /** The rows that meet the condition. The input and its columns are named if it does not fit them. */
    Dataset<Row> apply(Dataset<Row> rows, String input, List<Column> columns) {
        if (sql.isEmpty()) {
            return rows;
        }
        return SparkErrors.analysed(
                () -> {
                    Dataset<Row> chosen = rows.where(sql);
                    chosen.schema();
                    return chosen;
                },
                reason -> input + ": --where cannot be applied: " + reason.replaceFirst("\\. Did you mean.*", "")
                        + ". Write a Spark SQL condition on its columns: " + Excerpt.ofColumns(columns) + ".");
    }
}
