package org.starmesh.internal.input;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.starmesh.internal.formats.core.Column;
import org.starmesh.internal.formats.core.Excerpt;

/** The text of --where, which is empty if every row is wanted. Only Spark's parser of expressions ever sees it. */
record Condition(String sql) {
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

    /** The rows that meet the condition. The input and its columns are named if it does not fit them. */
    Dataset<Row> apply(Dataset<Row> rows, String input, List<Column> columns) {
        if (sql.isEmpty()) {
            return rows;
        }
        return Table.analysed(
                () -> {
                    Dataset<Row> chosen = rows.where(sql);
                    chosen.schema();
                    return chosen;
                },
                reason -> input + ": --where cannot be applied: " + reason.replaceFirst("\\. Did you mean.*", "")
                        + ". Write a Spark SQL condition on its columns: " + Excerpt.ofColumns(columns) + ".");
    }
}
