package org.starmesh.internal.base.neighbours;

import org.starmesh.internal.base.geometry.Vec;

/**
 * Visits the points of a tree that lie in a ball, from the leaf of one point outward. The centre is given as an offset from one of
 * the points, so that no digit is lost far from the origin.
 */
public final class BallSearch {
    private final KdTree tree;

    /** The anchor's x, y and z, then the offset's. */
    private final double[] place = new double[6];

    private double limit;
    private final LeafVisitor scanner = this::scan;
    private Visitor pointVisitor = (point, square, squaredRadius) -> squaredRadius;

    public BallSearch(KdTree tree) {
        this.tree = tree;
    }

    /** Takes the points in a ball. */
    @FunctionalInterface
    public interface Visitor {
        /** Takes a point and its squared distance from the centre, and returns the squared radius to go on with. */
        double visit(int point, double square, double squaredRadius);
    }

    /** Takes the leaves that touch a ball. */
    @FunctionalInterface
    interface LeafVisitor {
        /** Returns the squared radius to go on with. */
        double visit(int leaf, double squaredRadius);
    }

    public void search(int anchor, Vec offset, double squaredRadius, Visitor visitor) {
        pointVisitor = visitor;
        searchLeaves(anchor, offset, squaredRadius, scanner);
    }

    void searchLeaves(int anchor, Vec offset, double squaredRadius, LeafVisitor visitor) {
        place[0] = tree.x[anchor];
        place[1] = tree.y[anchor];
        place[2] = tree.z[anchor];
        place[3] = offset.x();
        place[4] = offset.y();
        place[5] = offset.z();
        limit = squaredRadius;
        limit = visitor.visit(tree.leaves[anchor], limit);
        for (int node = tree.leaves[anchor]; node != 0 && limit >= 0; node = tree.parents[node]) {
            int sibling = tree.sibling(node);
            int axis = tree.axes[tree.parents[node]];
            double gap = KdTree.gap(
                    tree.boxes[6 * sibling + axis] - place[axis],
                    place[axis + 3],
                    tree.boxes[6 * sibling + 3 + axis] - place[axis]);
            if (gap * gap <= limit && distance(sibling) <= limit) {
                visit(sibling, visitor);
            }
        }
    }

    private void visit(int node, LeafVisitor visitor) {
        if (tree.isLeaf(node)) {
            limit = visitor.visit(node, limit);
            return;
        }
        int right = tree.right(node);
        double toLeft = distance(node + 1);
        double toRight = distance(right);
        boolean leftFirst = toLeft <= toRight;
        if ((leftFirst ? toLeft : toRight) <= limit) {
            visit(leftFirst ? node + 1 : right, visitor);
        }
        if ((leftFirst ? toRight : toLeft) <= limit) {
            visit(leftFirst ? right : node + 1, visitor);
        }
    }

    private double scan(int leaf, double squaredRadius) {
        double left = squaredRadius;
        for (int first = tree.start(leaf); first < tree.end(leaf); first += Long.SIZE) {
            long outside = -1;
            for (int i = Math.min(first + Long.SIZE, tree.end(leaf)) - 1; i >= first; i--) {
                outside = outside << 1 | Double.doubleToRawLongBits(left - square(i)) >>> 63;
            }
            for (long inside = ~outside; inside != 0; inside &= inside - 1) {
                int point = first + Long.numberOfTrailingZeros(inside);
                double square = square(point);
                if (square <= left) {
                    left = pointVisitor.visit(point, square, left);
                }
            }
        }
        return left;
    }

    private double square(int point) {
        double dx = tree.x[point] - place[0] - place[3];
        double dy = tree.y[point] - place[1] - place[4];
        double dz = tree.z[point] - place[2] - place[5];
        return dx * dx + dy * dy + dz * dz;
    }

    private double distance(int node) {
        double[] boxes = tree.boxes;
        int at = 6 * node;
        double dx = KdTree.gap(boxes[at] - place[0], place[3], boxes[at + 3] - place[0]);
        double dy = KdTree.gap(boxes[at + 1] - place[1], place[4], boxes[at + 4] - place[1]);
        double dz = KdTree.gap(boxes[at + 2] - place[2], place[5], boxes[at + 5] - place[2]);
        return dx * dx + dy * dy + dz * dz;
    }
}
