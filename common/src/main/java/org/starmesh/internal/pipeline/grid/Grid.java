package org.starmesh.internal.pipeline.grid;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.starmesh.internal.base.geometry.Box;
import org.starmesh.internal.base.points.PointBlock;

/** All of space, cut into boxes that hold similar shares of a sample. A place on a cut belongs to the upper side. */
public final class Grid implements Serializable {
    private static final long serialVersionUID = 1;

    /** The most cells that get a halo from one box: well above the 26 neighbours of a cube. */
    private static final int MAX_NEAR_CELLS = 48;

    private static final int LEAF = -1;

    /** In a spatial order, so many points in a row mostly lie in one cell. */
    private static final int RUN_POINTS = 256;

    /** A margin that touches too many cells shrinks by this factor, which halves the area that it covers. */
    private static final double SHRINK_FACTOR = 0.7;

    /** Below this, shrinking the margin hardly changes the box, so the margin is dropped. */
    private static final double MIN_MARGIN_IN_DIAGONALS = 1.0 / 8;

    // By node. A left child follows its parent; `rights` has the right child, or a leaf's cell.
    private final IntArrayList axes = new IntArrayList();
    private final DoubleArrayList cuts = new DoubleArrayList();
    private final IntArrayList rights = new IntArrayList();
    private int cells;

    /**
     * Cuts until no cell has more than {@code most} of the sample's points, which must be distinct. A small change of the
     * sample mostly changes a few cells, or none.
     */
    public Grid(PointBlock sample, int most) {
        split(sample, most, part -> Cut.stable(part, most));
    }

    /** Cuts into equal shares. With a {@code lowerShare} below 1, each cut leaves only that share of the usual points below it. */
    public Grid(PointBlock sample, int most, double lowerShare) {
        split(sample, most, part -> Cut.even(part, most, lowerShare));
    }

    private Grid() {}

    /** The grid in which each cell is cut further, as the grid with its number is. */
    public Grid refined(List<Grid> parts) {
        Grid refined = new Grid();
        refined.copy(this, 0, cell -> refined.copy(parts.get(cell), 0, leaf -> refined.addLeaf()));
        return refined;
    }

    /** Appends a subtree of another grid, and leaves it to {@code leaves} to append something for each cell. */
    private void copy(Grid from, int node, IntConsumer leaves) {
        if (from.axes.getInt(node) == LEAF) {
            leaves.accept(from.rights.getInt(node));
            return;
        }
        int copied = addNode(from.axes.getInt(node), from.cuts.getDouble(node));
        copy(from, node + 1, leaves);
        rights.set(copied, axes.size());
        copy(from, from.rights.getInt(node), leaves);
    }

    private int addNode(int axis, double cut) {
        axes.add(axis);
        cuts.add(cut);
        rights.add(cells);
        return axes.size() - 1;
    }

    private void addLeaf() {
        addNode(LEAF, 0);
        cells++;
    }

    private void split(PointBlock sample, int most, Function<PointBlock, Cut> cutter) {
        if (sample.size() <= most) {
            addLeaf();
            return;
        }
        Cut cut = cutter.apply(sample);
        int node = addNode(cut.axis(), cut.place());
        split(side(sample, node, true), most, cutter);
        rights.set(node, axes.size());
        split(side(sample, node, false), most, cutter);
    }

    private PointBlock side(PointBlock sample, int node, boolean lower) {
        double[] values = sample.axis(axes.getInt(node));
        return sample.select(IntStream.range(0, values.length)
                .filter(i -> (values[i] < cuts.getDouble(node)) == lower)
                .toArray());
    }

    public int cells() {
        return cells;
    }

    /** A cell's box, which may be infinite. */
    public Box box(int cell) {
        double far = Double.POSITIVE_INFINITY;
        double[] bounds = {-far, -far, -far, far, far, far};
        for (int node = 0; axes.getInt(node) != LEAF; ) {
            int firstAbove = rights.getInt(node);
            while (axes.getInt(firstAbove) != LEAF) {
                firstAbove++;
            }
            boolean lower = cell < rights.getInt(firstAbove);
            bounds[axes.getInt(node) + (lower ? 3 : 0)] = cuts.getDouble(node);
            node = lower ? node + 1 : rights.getInt(node);
        }
        return Box.of(bounds);
    }

    /** The first cell of each of the largest subtrees that have at most so many cells. A subtree's cells fill a box. */
    public int[] subtrees(int most) {
        IntArrayList firsts = new IntArrayList();
        listSubtrees(0, 0, cells, most, firsts);
        return firsts.toIntArray();
    }

    private void listSubtrees(int node, int first, int end, int most, IntArrayList firsts) {
        if (end - first <= most) {
            firsts.add(first);
            return;
        }
        // A subtree of n cells has 2n - 1 nodes.
        int middle = first + (rights.getInt(node) - node) / 2;
        listSubtrees(node + 1, first, middle, most, firsts);
        listSubtrees(rights.getInt(node), middle, end, most, firsts);
    }

    /** The cell of each point. */
    public int[] cellsOf(PointBlock points) {
        double[][] values = {points.axis(0), points.axis(1), points.axis(2)};
        int[] found = new int[points.size()];
        for (int from = 0; from < found.length; from += RUN_POINTS) {
            int to = Math.min(from + RUN_POINTS, found.length);
            int cell = cellOf(values, from);
            if (cell == cellOf(values, to - 1) && holds(box(cell), values, from, to)) {
                Arrays.fill(found, from, to, cell);
                continue;
            }
            descend(values, from, to, found);
        }
        return found;
    }

    /** Takes a run of points down the tree level by level, so that the processor can work on several at once. */
    private void descend(double[][] values, int from, int to, int[] nodes) {
        int[] axis = axes.elements();
        double[] cut = cuts.elements();
        int[] right = rights.elements();
        for (int atLeaves = 0; atLeaves == 0; ) {
            atLeaves = -1;
            for (int point = from; point < to; point++) {
                int node = nodes[point];
                int leaf = axis[node] >> 31;
                double offset = values[axis[node] & ~leaf][point] - cut[node] + 0.0;
                int lower = (int) (Double.doubleToRawLongBits(offset) >> 63);
                nodes[point] = (node & leaf) | ((((node + 1) & lower) | (right[node] & ~lower)) & ~leaf);
                atLeaves &= leaf;
            }
        }
        for (int point = from; point < to; point++) {
            nodes[point] = right[nodes[point]];
        }
    }

    private static boolean holds(Box box, double[][] values, int from, int to) {
        for (int axis = 0; axis < 3; axis++) {
            double low = box.low(axis);
            double high = box.high(axis);
            for (int point = from; point < to; point++) {
                if (!(values[axis][point] >= low && values[axis][point] < high)) {
                    return false;
                }
            }
        }
        return true;
    }

    private int cellOf(double[][] values, int point) {
        int[] axis = axes.elements();
        double[] cut = cuts.elements();
        int[] right = rights.elements();
        int node = 0;
        while (axis[node] != LEAF) {
            int lower = (int) (Double.doubleToRawLongBits(values[axis[node]][point] - cut[node] + 0.0) >> 63);
            node = ((node + 1) & lower) | (right[node] & ~lower);
        }
        return right[node];
    }

    /** Lists the cells that a box touches, in order. */
    public void touching(Box box, IntArrayList found) {
        found.clear();
        visit(0, box, found);
    }

    private void visit(int node, Box box, IntArrayList found) {
        int axis = axes.getInt(node);
        if (axis == LEAF) {
            found.add(rights.getInt(node));
            return;
        }
        if (box.low(axis) < cuts.getDouble(node)) {
            visit(node + 1, box, found);
        }
        if (box.high(axis) >= cuts.getDouble(node)) {
            visit(rights.getInt(node), box, found);
        }
    }

    /** Lists the cells within a margin of a box, and returns the margin. It shrinks if it spans too many cells. */
    public double around(Box box, double margin, IntArrayList found) {
        double width = margin;
        for (touching(box.grown(width), found); found.size() > MAX_NEAR_CELLS && width > 0; ) {
            width = width > MIN_MARGIN_IN_DIAGONALS * box.diagonal() ? width * SHRINK_FACTOR : 0;
            touching(box.grown(width), found);
        }
        return width;
    }
}
