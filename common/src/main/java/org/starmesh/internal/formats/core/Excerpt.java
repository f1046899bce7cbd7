package org.starmesh.internal.formats.core;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes text from a file fit to stand in a message or on one line of a header. */
public final class Excerpt {
    private static final int LENGTH = 40;
    private static final Pattern BREAKS = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]+ *");

    private Excerpt() {}

    /** The start of the text, in quotes. */
    public static String of(String text) {
        return "'" + oneLine(text.length() > LENGTH ? text.substring(0, LENGTH) + "..." : text) + "'";
    }

    /** The first few names, with commas between. */
    public static String ofColumns(List<Column> columns) {
        String names =
                columns.stream().limit(12).map(column -> of(column.name())).collect(Collectors.joining(", "));
        return columns.isEmpty() ? "none" : columns.size() > 12 ? names + ", ..." : names;
    }

    /** The text with a space for each run of line breaks and control characters. */
    public static String oneLine(String text) {
        return BREAKS.matcher(text).replaceAll(" ").strip();
    }
}
