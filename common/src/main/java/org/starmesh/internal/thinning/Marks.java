package org.starmesh.internal.thinning;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.starmesh.internal.geometry.Box;
import org.starmesh.internal.geometry.PointHash;
import org.starmesh.internal.grid.Grid;
import org.starmesh.internal.memo.Key;
import org.starmesh.internal.points.PointBlock;
import org.starmesh.internal.shards.Addressed;
import org.starmesh.internal.shards.Letter;
import org.starmesh.internal.shards.Task;

/**
 * Points with what has been measured at them.
 *
 * @param points without attributes
 * @param spans the radius within which a point's neighbours spread over a surface
 * @param radii no radius at that place may be greater
 * @param planes for each point x, y and z of its normal and then its rho; empty once the radii are final
 */
record Marks(PointBlock points, double[] spans, double[] radii, float[] planes) implements Serializable {
    static final int PLANE = 4;
    static final Marks NONE = new Marks(PointBlock.concat(List.of(), 0), new double[0], new double[0], new float[0]);

    /** A stray's span could cover the cloud. It is lent to no more cells than this. */
    private static final int MOST_CELLS = 1024;

    /** A cell's own marks, and after them those that it was lent. */
    Marks with(List<Marks> lent) {
        List<Marks> all = Stream.concat(Stream.of(this), lent.stream()).toList();
        float[] joined =
                new float[all.stream().mapToInt(marks -> marks.planes.length).sum()];
        int at = 0;
        for (Marks marks : all) {
            System.arraycopy(marks.planes, 0, joined, at, marks.planes.length);
            at += marks.planes.length;
        }
        return new Marks(
                PointBlock.concat(all.stream().map(Marks::points).toList(), 0),
                all.stream()
                        .flatMapToDouble(marks -> Arrays.stream(marks.spans))
                        .toArray(),
                all.stream()
                        .flatMapToDouble(marks -> Arrays.stream(marks.radii))
                        .toArray(),
                joined);
    }

    /** The key of a step that reads these marks, and lent ones whose order and lenders make no difference to it. */
    Key key(String step, List<Marks> lent) {
        long sum = lent.stream()
                .flatMapToLong(marks -> IntStream.range(0, marks.size()).mapToLong(marks::hash))
                .sum();
        return new Key(step).add(points).add(spans).add(radii).add(planes).add(sum);
    }

    private long hash(int mark) {
        long hash = PointHash.mix(PointHash.of(points, mark) + Double.doubleToLongBits(spans[mark]));
        hash = PointHash.mix(hash + Double.doubleToLongBits(radii[mark]));
        for (int at = PLANE * mark; at < Math.min(PLANE * (mark + 1), planes.length); at++) {
            hash = PointHash.mix(hash + Float.floatToIntBits(planes[at]));
        }
        return hash;
    }

    int size() {
        return points.size();
    }

    int[] where(IntPredicate wanted) {
        return IntStream.range(0, size()).filter(wanted).toArray();
    }

    Marks select(int[] chosen) {
        float[] some = new float[planes.length == 0 ? 0 : PLANE * chosen.length];
        for (int at = 0; at < some.length; at += PLANE) {
            System.arraycopy(planes, PLANE * chosen[at / PLANE], some, at, PLANE);
        }
        return new Marks(
                points.select(chosen),
                Arrays.stream(chosen).mapToDouble(point -> spans[point]).toArray(),
                Arrays.stream(chosen).mapToDouble(point -> radii[point]).toArray(),
                some);
    }

    /** Posts each mark to the other cells that lie within its distance. */
    void lend(int cell, Grid grid, IntToDoubleFunction distance, Task.Outbox<Marks> outbox) {
        Addressed lent = new Addressed();
        IntArrayList near = new IntArrayList();
        for (int point = 0; point < size() && grid.cells() > 1; point++) {
            double width = distance.applyAsDouble(point);
            do {
                grid.touching(Box.of(points, point).grown(width), near);
                width /= 2;
            } while (near.size() > MOST_CELLS);
            near.rem(cell);
            for (int i = 0; i < near.size(); i++) {
                lent.add(near.getInt(i), point);
            }
        }
        Letter.postAll(lent.letters(this::select), outbox);
    }
}
