package org.starmesh.internal.io.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.starmesh.internal.base.points.BadInputException;
import org.starmesh.internal.format.core.Excerpt;

/**
 * The name of a table, as in {@code table:catalog.db.name}. A user's text reaches SQL only through {@link #sql}.
 *
 * @param parts without backquotes
 */
public record TableName(List<String> parts) {
    public static final String PREFIX = "table:";

    private static final Pattern PART = Pattern.compile("`(?:[^`]|``)++`|\\w++");
    private static final Pattern WHOLE = Pattern.compile("(?:" + PART + ")(?:\\.(?:" + PART + "))*+");

    /** Whether an input or output of this name is a table. */
    public static boolean isTable(String name) {
        return name.startsWith(PREFIX);
    }

    /** Reads a name that begins with {@code table:}. */
    public static TableName parse(String name) {
        String text = name.substring(PREFIX.length());
        // Spark replaces ${variable} even between backquotes.
        if (!WHOLE.matcher(text).matches() || text.contains("${")) {
            throw new BadInputException(Excerpt.oneLine(name) + ": is no name of a table; write table:db.name, with"
                    + " backquotes round a part that has more than letters, digits and _, and without ${");
        }
        return new TableName(PART.matcher(text)
                .results()
                .map(MatchResult::group)
                .map(part -> part.startsWith("`")
                        ? part.substring(1, part.length() - 1).replace("``", "`")
                        : part)
                .toList());
    }

    /** The table's own name, without catalog and database. */
    public String last() {
        return parts.get(parts.size() - 1);
    }

    /** Another table in the same database. */
    public TableName withSuffix(String suffix) {
        List<String> longer = new ArrayList<>(parts);
        longer.set(parts.size() - 1, last() + suffix);
        return new TableName(List.copyOf(longer));
    }

    public String sql() {
        return quoted(parts);
    }

    static String quoted(List<String> parts) {
        return parts.stream().map(part -> "`" + part.replace("`", "``") + "`").collect(Collectors.joining("."));
    }

    /** For messages. */
    @Override
    public String toString() {
        return PREFIX + Excerpt.oneLine(String.join(".", parts));
    }
}
