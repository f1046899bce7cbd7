package org.starmesh.internal.base.neighbours;

import java.util.Arrays;
import org.starmesh.internal.base.geometry.Box;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.points.PointBlock;

/**
 * Finds what {@link Nearest} finds, but for a whole leaf at once: it gathers the points around the leaf, and each point
 * sifts those. The radius is a guess from the leaf before; a point for which it was too small is searched for alone.
 */
final class LeafSearch {

    /** The size of the scratch arrays: many times what a leaf on an even surface needs. */
    private static final int MAX_GATHERED_POINTS = 1024;

    /** Many times the neighbours of a point, so that few share a bucket. */
    private static final int BUCKETS = 128;

    /** A bucket's count is one byte of a long, so that one product sums up eight of them. */
    private static final int MAX_SORTED_POINTS = 255;

    private static final long EACH_BYTE = 0x0101010101010101L;

    private final KdTree tree;
    private final PointBlock points;
    private final Nearest alone;
    private final int wanted;
    private final int[] lists;
    private final double[] reaches;
    private final int[] further;
    private final float[] horizons;
    private final double[] x = new double[MAX_GATHERED_POINTS];
    private final double[] y = new double[MAX_GATHERED_POINTS];
    private final double[] z = new double[MAX_GATHERED_POINTS];
    private final int[] gathered = new int[MAX_GATHERED_POINTS];
    private final double[] squares = new double[MAX_GATHERED_POINTS];
    private final int[] close = new int[MAX_GATHERED_POINTS];
    private final int[] buckets = new int[MAX_GATHERED_POINTS];
    private final int[] turns = new int[MAX_SORTED_POINTS];
    private final long[] counts = new long[BUCKETS / Long.BYTES];
    private final int[] sorted = new int[MAX_GATHERED_POINTS];
    private final double[] sortedSquares = new double[MAX_GATHERED_POINTS];
    private int size;

    /** The squared radius that held the neighbours of the last points. */
    private double usual;

    /** It fills the arrays of {@link Neighbours}. The horizons are in squared neighbourhood radii. */
    LeafSearch(KdTree tree, int wanted, int[] lists, double[] reaches, int[] further, float[] horizons) {
        this.lists = lists;
        this.reaches = reaches;
        this.further = further;
        this.horizons = horizons;
        this.tree = tree;
        this.wanted = wanted;
        points = tree.points();
        alone = new Nearest(tree, wanted);
    }

    void search(int leaf) {
        double radius = 1.75 * usual;
        size = 0;
        boolean fits = radius > 1e-290 && gatherAround(leaf, radius);
        for (int point = tree.start(leaf); point < tree.end(leaf); point++) {
            double square;
            int count = fits ? sift(point, radius) : 0;
            if (count > 0) {
                System.arraycopy(sorted, 1, lists, point * wanted, wanted);
                square = sortedSquares[wanted];
                keepFurther(point, count, radius);
            } else {
                alone.around(point, wanted);
                System.arraycopy(alone.found(), 0, lists, point * wanted, wanted);
                square = Vec.between(points, point, alone.found()[wanted - 1]).squared();
            }
            reaches[point] = Math.sqrt(square);
            usual = fits ? 0.75 * usual + 0.25 * Math.min(square, 3 * usual) : square;
        }
    }

    /** They are sorted by their buckets, so none that is left out lies in a bucket before that of the first one left out. */
    private void keepFurther(int point, int count, double radius) {
        int end = wanted + 1 + Neighbours.FURTHER;
        for (int at = wanted + 1; at < end; at++) {
            further[Neighbours.FURTHER * point + at - wanted - 1] = sorted[Math.min(at, count - 1)];
        }
        double known = count <= end ? radius : sortedSquares[end] - radius / (BUCKETS - 1);
        horizons[point] = (float) Math.min(MAX_GATHERED_POINTS, 0.999 * known / sortedSquares[wanted]);
    }

    private boolean gatherAround(int leaf, double radius) {
        double[] boxes = tree.boxes;
        boolean fits = gather(leaf, leaf, radius);
        for (int node = leaf; node != 0 && fits; node = tree.parents[node]) {
            int sibling = tree.sibling(node);
            int axis = tree.axes[tree.parents[node]];
            double gap = KdTree.gap(
                    boxes[6 * sibling + axis] - boxes[6 * leaf + 3 + axis],
                    0,
                    boxes[6 * sibling + 3 + axis] - boxes[6 * leaf + axis]);
            fits = gap * gap > radius || gather(sibling, leaf, radius);
        }
        return fits;
    }

    private boolean gather(int node, int leaf, double radius) {
        double[] boxes = tree.boxes;
        int at = 6 * node;
        int own = 6 * leaf;
        double dx = KdTree.gap(boxes[at] - boxes[own + 3], 0, boxes[at + 3] - boxes[own]);
        double dy = KdTree.gap(boxes[at + 1] - boxes[own + 4], 0, boxes[at + 4] - boxes[own + 1]);
        double dz = KdTree.gap(boxes[at + 2] - boxes[own + 5], 0, boxes[at + 5] - boxes[own + 2]);
        if (dx * dx + dy * dy + dz * dz > radius) {
            return true;
        }
        if (!tree.isLeaf(node)) {
            return gather(node + 1, leaf, radius) && gather(tree.right(node), leaf, radius);
        }
        if (size + tree.end(node) - tree.start(node) >= MAX_GATHERED_POINTS) {
            return false;
        }
        take(node, leaf, radius);
        return true;
    }

    private void take(int node, int leaf, double radius) {
        // KdTree.distance would read the box again after each store.
        Box box = tree.box(leaf);
        int count = size;
        for (int i = tree.start(node), end = tree.end(node); i < end; i++) {
            double px = tree.x[i];
            double py = tree.y[i];
            double pz = tree.z[i];
            double dx = KdTree.gap(box.x0(), px, box.x1());
            double dy = KdTree.gap(box.y0(), py, box.y1());
            double dz = KdTree.gap(box.z0(), pz, box.z1());
            x[count] = px;
            y[count] = py;
            z[count] = pz;
            gathered[count] = i;
            count += KdTree.below(dx * dx + dy * dy + dz * dz, radius);
        }
        size = count;
    }

    /** Sorts the point itself and the others within the radius into {@code sorted}. It returns their number, or 0 if that is too low or too high. */
    private int sift(int point, double radius) {
        double px = tree.x[point];
        double py = tree.y[point];
        double pz = tree.z[point];
        int count = 0;
        for (int i = 0; i < size; i++) {
            double dx = x[i] - px;
            double dy = y[i] - py;
            double dz = z[i] - pz;
            double square = dx * dx + dy * dy + dz * dz;
            close[count] = gathered[i];
            squares[count] = square;
            count += (int) (Double.doubleToRawLongBits(square - radius) >>> 63);
        }
        if (count <= wanted || count > MAX_SORTED_POINTS) {
            return 0;
        }
        sort(count, (BUCKETS - 1) / radius);
        return sorted[0] == point ? count : 0;
    }

    /** Squared distances on a surface are spread evenly, so after a pass into buckets little is left to sort. */
    private void sort(int count, double scale) {
        Arrays.fill(counts, 0);
        for (int i = 0; i < count; i++) {
            int bucket = (int) (squares[i] * scale);
            long word = counts[bucket >> 3];
            counts[bucket >> 3] = word + (1L << (bucket << 3));
            buckets[i] = bucket;
            turns[i] = (int) (word >>> (bucket << 3));
        }
        long before = 0;
        for (int i = 0; i < BUCKETS / Long.BYTES; i++) {
            long sums = counts[i] * EACH_BYTE;
            counts[i] = (sums << Byte.SIZE) + before * EACH_BYTE;
            before += sums >>> (Long.SIZE - Byte.SIZE);
        }
        for (int i = 0; i < count; i++) {
            int at = ((int) (counts[buckets[i] >> 3] >>> (buckets[i] << 3)) + turns[i]) & 0xff;
            sorted[at] = close[i];
            sortedSquares[at] = squares[i];
        }
        int needed = wanted + 1;
        int last = (int) (sortedSquares[wanted] * scale);
        while (needed < count && (int) (sortedSquares[needed] * scale) == last) {
            needed++;
        }
        for (int i = 1; i < needed; i++) {
            if (sortedSquares[i] <= sortedSquares[i - 1]) {
                Nearest.insert(points, sorted, sortedSquares, i, sorted[i], sortedSquares[i]);
            }
        }
    }
}
