package org.starmesh.internal.grid;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.starmesh.internal.geometry.Box;
import org.starmesh.internal.points.PointBlock;

/** All of space, cut into boxes that hold equal shares of a sample. A place on a cut belongs to the upper side. */
public final class Grid implements Serializable {
    private static final long serialVersionUID = 1;

    /** The share of a box's sample, to each side of a cut, by whose width the cut is judged. */
    private static final double SLAB = 0.08;

    private static final int MOST_AROUND = 48;
    private static final int LEAF = -1;

    // By node. A left child follows its parent; `rights` has the right child, or a leaf's cell.
    private final IntArrayList axes = new IntArrayList();
    private final DoubleArrayList cuts = new DoubleArrayList();
    private final IntArrayList rights = new IntArrayList();
    private final double lean;
    private int cells;

    /** Cuts until no cell has more than {@code most} of the sample's points, which must be distinct. */
    public Grid(PointBlock sample, int most) {
        this(sample, most, 1);
    }

    /** With a {@code lean} below 1, each cut leaves only that share of the usual points on its lower side. */
    public Grid(PointBlock sample, int most, double lean) {
        this.lean = lean;
        split(sample, most);
    }

    private void split(PointBlock sample, int most) {
        int node = axes.size();
        axes.add(LEAF);
        cuts.add(0);
        rights.add(cells);
        if (sample.size() <= most) {
            cells++;
            return;
        }
        int shares = (sample.size() + most - 1) / most;
        int evenly = (int) ((long) sample.size() * (shares / 2) / shares);
        int target = (int) (lean * evenly);
        int slab = 1 + (int) (SLAB * sample.size());
        // Where the points around a cut are spread widest, the fewest lie close to it, and the halos are smallest.
        double widest = -1;
        for (int axis = 0; axis < 3; axis++) {
            double[] values = sample.axis(axis).clone();
            Arrays.sort(values);
            int step = nearestStep(values, target);
            double width = values[Math.min(target + slab, values.length - 1)] - values[Math.max(target - slab, 0)];
            if (step > 0 && width > widest) {
                widest = width;
                axes.set(node, axis);
                cuts.set(node, Math.max((values[step - 1] + values[step]) / 2, Math.nextUp(values[step - 1])));
            }
        }
        split(side(sample, node, true), most);
        rights.set(node, axes.size());
        split(side(sample, node, false), most);
    }

    /** The place nearest to the target at which sorted values rise, or 0 if all are equal. */
    private static int nearestStep(double[] values, int target) {
        for (int away = 0; away < values.length; away++) {
            for (int at : new int[] {target - away, target + away}) {
                if (at > 0 && at < values.length && values[at - 1] < values[at]) {
                    return at;
                }
            }
        }
        return 0;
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

    /** The cell of each point. */
    public int[] cellsOf(PointBlock points) {
        double[][] values = {points.axis(0), points.axis(1), points.axis(2)};
        int[] axis = axes.elements();
        double[] cut = cuts.elements();
        int[] right = rights.elements();
        int[] found = new int[points.size()];
        for (int point = 0; point < found.length; point++) {
            int node = 0;
            while (axis[node] != LEAF) {
                int lower = (int) (Double.doubleToRawLongBits(values[axis[node]][point] - cut[node] + 0.0) >> 63);
                node = ((node + 1) & lower) | (right[node] & ~lower);
            }
            found[point] = right[node];
        }
        return found;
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

    /** Lists the cells within a margin of a box, and returns the margin. A stray's could span the cloud, so it may shrink. */
    public double around(Box box, double margin, IntArrayList found) {
        double width = margin;
        for (touching(box.grown(width), found); found.size() > MOST_AROUND && width > 0; ) {
            width = width > box.diagonal() / 8 ? width * 0.7 : 0;
            touching(box.grown(width), found);
        }
        return width;
    }
}
