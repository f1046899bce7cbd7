package org.starmesh.internal.grid;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntComparator;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.starmesh.internal.neighbours.KdTree;
import org.starmesh.internal.points.PointBlock;

/**
 * What it takes to make a {@link Cell} of some points, whatever the grid.
 *
 * @param order the distinct points in the cell's order; empty if they are in it already
 * @param leafEnds where each run of close points ends in that order; empty if the cell lends nothing
 * @param widths how far the points of each run are lent
 */
record Ordering(int[] order, int[] leafEnds, double[] widths) implements Serializable {
    /** A change reorders only the runs of up to this many points that it touches, so the halos owed elsewhere stay the same. */
    private static final int STEADY = 1000;

    /** Of each set of duplicates it keeps one: the one whose attributes come first. */
    static Ordering of(PointBlock points, boolean lends) {
        KdTree tree = new KdTree(points, STEADY);
        int[] order = new int[points.size()];
        Arrays.setAll(order, tree::source);
        int[] leaves = IntStream.range(0, tree.nodes()).filter(tree::isLeaf).toArray();
        IntComparator byPlace = (a, b) -> Cell.compare(points, a, b);
        for (int leaf : leaves) {
            IntArrays.quickSort(order, tree.start(leaf), tree.end(leaf), byPlace);
        }
        int distinct = 0;
        for (int point : order) {
            if (distinct == 0 || !Cell.coincide(points, point, order[distinct - 1])) {
                order[distinct++] = point;
            }
        }
        if (distinct < order.length) {
            // The copies had a say in where the leaves end.
            Ordering rest = of(points.select(Arrays.copyOf(order, distinct)), lends);
            return new Ordering(
                    Arrays.stream(rest.order).map(place -> order[place]).toArray(), rest.leafEnds, rest.widths);
        }
        int[] lenders = lends && distinct > 0 ? leaves : new int[0];
        return new Ordering(
                order, Arrays.stream(lenders).map(tree::end).toArray(), Halo.widths(points, order, tree, lenders));
    }

    PointBlock sort(PointBlock points) {
        return order.length == 0 ? points : points.select(order);
    }

    /** The same for the sorted points. */
    Ordering settled() {
        return new Ordering(new int[0], leafEnds, widths);
    }
}
