package org.starmesh.internal.pipeline.grid;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.flow.Digest;
import org.starmesh.internal.flow.Memo;
import org.starmesh.internal.flow.Message;

/**
 * The points that one cell owns. A point's <em>id</em> is its cell's number and its place in that cell.
 *
 * @param points distinct, in a spatial order that depends on nothing but their places
 * @param halos the points that the cell sends to its neighbours
 * @param smooth whether it is known to have no noise
 */
public record Cell(int number, PointBlock points, List<Message<Halo>> halos, boolean smooth) implements Serializable {
    /** Sorts the points, and keeps one of each set of duplicates. */
    public static Cell of(int number, PointBlock points, Grid grid, Memo memo) {
        CellOrder known = memo.find(() -> key(points, grid), CellOrder.class);
        if (known != null) {
            return of(number, points, known, grid, false);
        }
        CellOrder ordering = CellOrder.of(points, grid.cells() > 1);
        Cell cell = of(number, points, ordering, grid, false);
        // Rows come in any order, but those of a saved cell come back sorted.
        memo.store(() -> key(cell.points, grid), ordering.forSorted());
        return cell;
    }

    /** The same for points that an earlier stage has chosen. They will come in the same order again. */
    public static Cell ofOrdered(int number, PointBlock points, Grid grid, Memo memo) {
        CellOrder ordering = memo.recall(
                number, () -> key(points, grid), CellOrder.class, () -> CellOrder.of(points, grid.cells() > 1));
        return of(number, points, ordering, grid, true);
    }

    private static Cell of(int number, PointBlock points, CellOrder ordering, Grid grid, boolean denoised) {
        PointBlock sorted = ordering.sort(points);
        return new Cell(
                number,
                sorted,
                Halo.outgoing(number, sorted, ordering, grid, denoised),
                ordering.haloWidths().smooth());
    }

    private static Digest key(PointBlock points, Grid grid) {
        return new Digest("sort").add(points.bare()).add(Math.min(grid.cells(), 2));
    }

    public static boolean coincide(PointBlock points, int a, int b) {
        return points.x(a) == points.x(b) && points.y(a) == points.y(b) && points.z(a) == points.z(b);
    }

    /** By place, then by attributes, then by the signs of zeros. */
    public static int compare(PointBlock points, int a, int b) {
        if (points.x(a) != points.x(b)) {
            return points.x(a) < points.x(b) ? -1 : 1;
        }
        if (points.y(a) != points.y(b)) {
            return points.y(a) < points.y(b) ? -1 : 1;
        }
        if (points.z(a) != points.z(b)) {
            return points.z(a) < points.z(b) ? -1 : 1;
        }
        int order = points.compareRows(a, b);
        for (int axis = 0; axis < 3 && order == 0; axis++) {
            order = Double.compare(points.axis(axis)[b], points.axis(axis)[a]);
        }
        return order;
    }

    public static long id(int cell, int index) {
        return (long) cell << Integer.SIZE | index;
    }

    public static int owner(long id) {
        return (int) (id >>> Integer.SIZE);
    }

    public static int index(long id) {
        return (int) id;
    }

    /** The cell without some of its points. */
    public Cell without(BitSet dropped, Grid grid, Memo memo) {
        return dropped.isEmpty()
                ? this
                : ofOrdered(
                        number,
                        points.select(IntStream.range(0, points.size())
                                .filter(point -> !dropped.get(point))
                                .toArray()),
                        grid,
                        memo);
    }
}
