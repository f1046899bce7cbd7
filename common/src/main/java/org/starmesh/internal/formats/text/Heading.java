package org.starmesh.internal.formats.text;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.starmesh.internal.formats.columns.Names;
import org.starmesh.internal.formats.core.Cells;
import org.starmesh.internal.formats.core.Column;
import org.starmesh.internal.formats.core.Limits;
import org.starmesh.internal.formats.core.Lines;
import org.starmesh.internal.formats.core.MemorySource;
import org.starmesh.internal.points.ScalarType;

/**
 * What stands above the rows of a table.
 *
 * @param names the names of the columns, or none
 * @param text the line that holds them
 * @param counted whether a line gives the number of points, as in PTS
 * @param firstRow the index in the sample of the first row
 */
record Heading(List<String> names, String text, boolean counted, int firstRow) {
    private static final Pattern MARK = Pattern.compile("^\\s*(#+|//+|%+)\\s*");
    private static final Pattern UNIT = Pattern.compile("[(\\[].*");

    /** The sample must have a row of numbers. */
    static Heading of(Sample sample) throws IOException {
        List<Sample.Line> lines = sample.lines();
        int first = 0;
        while (!startsRows(lines.get(first), sample.width())) {
            first++;
        }
        Heading vague = new Heading(List.of(), "", isCount(lines, first - 1), first);
        for (int i = first - 1; i >= 0; i--) {
            Sample.Line line = lines.get(i);
            List<String> names = namesIn(line.text(), sample.dialect());
            if (namesPosition(names)) {
                // Below the names, only units and a count may come before the rows: anything else is a faulty row.
                int row = i + 1;
                while (row < first && (lines.get(row).numbers() == 0 || isCount(lines, row))) {
                    row++;
                }
                return new Heading(names, line.text(), vague.counted, row);
            }
            boolean fits = !line.remark() && line.numbers() == 0 && names.size() == sample.width();
            vague = fits && vague.names.isEmpty() ? new Heading(names, line.text(), vague.counted, first) : vague;
        }

        return vague;
    }

    /** A title may hold some numbers, but then its width differs from that of the rows. */
    private static boolean startsRows(Sample.Line line, int width) {
        return line.numbers() >= 2
                && (line.cells().size() == width || line.words() == 0 || line.numbers() > 2 * line.words());
    }

    private static boolean isCount(List<Sample.Line> lines, int index) {
        return index >= 0 && TableRows.isCount(lines.get(index).text());
    }

    private static boolean namesPosition(List<String> names) {
        Names lookup = new Names(
                names.stream().map(name -> new Column(name, ScalarType.FLOAT64)).toList());
        return lookup.find(Names.Role.POSITION).length > 0 || lookup.hasLongitude();
    }

    private static List<String> namesIn(String text, Dialect dialect) throws IOException {
        String bare = MARK.matcher(text).replaceFirst("");
        List<String> names = cut(bare, dialect);
        return names.size() == 1 ? cut(bare.replace(';', ','), new Dialect(Cells.BLANKS_OR_COMMAS, false)) : names;
    }

    private static List<String> cut(String text, Dialect dialect) throws IOException {
        List<String> names = new ArrayList<>();
        try (Lines line = new Lines(new MemorySource("", text.getBytes(StandardCharsets.UTF_8)), 0)) {
            Cells cells = dialect.cells(line);
            line.next();
            cells.cut();
            for (int cell = 0; cell < Math.min(cells.filled(), Limits.COLUMNS); cell++) {
                String name = cells.text(cell).replaceAll("^'|'$", "");
                if (dialect.separator() == Cells.BLANKS
                        && cell > 0
                        && UNIT.matcher(name).matches()) {
                    name = names.remove(names.size() - 1) + " " + name;
                }
                names.add(name);
            }
        }
        return names;
    }
}
