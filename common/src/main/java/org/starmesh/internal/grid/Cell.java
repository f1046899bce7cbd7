package org.starmesh.internal.grid;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntComparator;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.starmesh.internal.neighbours.KdTree;
import org.starmesh.internal.points.PointBlock;
import org.starmesh.internal.shards.Letter;

/**
 * The points that one cell owns. A point's <em>id</em> is its cell's number and its place in that cell.
 *
 * @param points distinct, in a spatial order that depends on nothing but their places
 * @param halos what the cell owes to the halos of others
 */
public record Cell(int number, PointBlock points, List<Letter<Halo>> halos) implements Serializable {
    /** Sorts the points, and keeps one of each set of duplicates: the one whose attributes come first. */
    public static Cell of(int number, PointBlock points, Grid grid) {
        KdTree tree = new KdTree(points);
        int[] order = new int[points.size()];
        Arrays.setAll(order, tree::source);
        IntComparator byPlace = (a, b) -> compare(points, a, b);
        for (int node = 0; node < tree.nodes(); node++) {
            if (tree.isLeaf(node)) {
                IntArrays.quickSort(order, tree.start(node), tree.end(node), byPlace);
            }
        }
        int distinct = 0;
        for (int point : order) {
            if (distinct == 0 || !coincide(points, point, order[distinct - 1])) {
                order[distinct++] = point;
            }
        }
        if (distinct < order.length) {
            // The copies had a say in where the leaves end.
            return of(number, points.select(Arrays.copyOf(order, distinct)), grid);
        }
        PointBlock sorted = points.select(order);
        return new Cell(number, sorted, Halo.owed(number, sorted, tree, grid));
    }

    static boolean coincide(PointBlock points, int a, int b) {
        return points.x(a) == points.x(b) && points.y(a) == points.y(b) && points.z(a) == points.z(b);
    }

    /** By place, then by attributes, then by the signs of zeros. */
    static int compare(PointBlock points, int a, int b) {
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
    public Cell without(BitSet dropped, Grid grid) {
        return dropped.isEmpty()
                ? this
                : of(
                        number,
                        points.select(IntStream.range(0, points.size())
                                .filter(point -> !dropped.get(point))
                                .toArray()),
                        grid);
    }
}
