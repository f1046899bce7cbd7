package org.starmesh.internal.base.neighbours;

import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.points.PointBlock;

/** Finds the points of a tree that are nearest to a place, nearest first. One object serves many searches, on one thread. */
public final class Nearest {
    private final KdTree tree;
    private final PointBlock points;
    private final int[] found;
    private final double[] squares;
    private int count;
    private int wanted;
    private int except;
    private double limit;

    /** For searches of up to {@code most} points. */
    public Nearest(KdTree tree, int most) {
        this.tree = tree;
        points = tree.points();
        found = new int[most + 1];
        squares = new double[most + 1];
    }

    /** Finds the neighbours of one of the tree's points, and returns their number: fewer only if the tree runs out. */
    public int around(int point, int neighbours) {
        return search(points.x(point), points.y(point), points.z(point), neighbours, point);
    }

    /** Finds the tree's points that are nearest to a point of another block, and returns their number. */
    public int near(PointBlock others, int point, int neighbours) {
        return search(others.x(point), others.y(point), others.z(point), neighbours, -1);
    }

    /** Finds the tree's points that are nearest to a place, and returns their number. */
    public int near(Vec place, int neighbours) {
        return search(place.x(), place.y(), place.z(), neighbours, -1);
    }

    /** The points that the last search found. The next one overwrites them. */
    public int[] found() {
        return found;
    }

    /** The distance to one of the points found. */
    public double distance(int rank) {
        return Math.sqrt(squares[rank]);
    }

    /** The distance to the farthest point found. */
    public double radius() {
        return count == 0 ? 0 : Math.sqrt(squares[count - 1]);
    }

    private int search(double x, double y, double z, int neighbours, int self) {
        count = 0;
        wanted = neighbours;
        except = self;
        limit = Double.POSITIVE_INFINITY;
        visit(0, x, y, z);
        return count;
    }

    private void visit(int node, double x, double y, double z) {
        if (tree.isLeaf(node)) {
            scan(node, x, y, z);
            return;
        }
        int right = tree.right(node);
        double toLeft = tree.distance(node + 1, x, y, z);
        double toRight = tree.distance(right, x, y, z);
        boolean leftFirst = toLeft <= toRight;
        if ((leftFirst ? toLeft : toRight) <= limit) {
            visit(leftFirst ? node + 1 : right, x, y, z);
        }
        if ((leftFirst ? toRight : toLeft) <= limit) {
            visit(leftFirst ? right : node + 1, x, y, z);
        }
    }

    private void scan(int leaf, double x, double y, double z) {
        for (int i = tree.start(leaf); i < tree.end(leaf); i++) {
            double dx = tree.x[i] - x;
            double dy = tree.y[i] - y;
            double dz = tree.z[i] - z;
            double square = dx * dx + dy * dy + dz * dz;
            if (square <= limit && i != except) {
                insert(points, found, squares, count, i, square);
                count = Math.min(count + 1, wanted);
                limit = count == wanted ? squares[count - 1] : limit;
            }
        }
    }

    /** Adds a point to the sorted first {@code size} entries. Equal distances go by the points' hashes. */
    static void insert(PointBlock points, int[] list, double[] squares, int size, int point, double square) {
        int at = size;
        while (at > 0
                && squares[at - 1] >= square
                && (squares[at - 1] > square || PointHash.of(points, list[at - 1]) > PointHash.of(points, point))) {
            list[at] = list[at - 1];
            squares[at] = squares[at - 1];
            at--;
        }
        list[at] = point;
        squares[at] = square;
    }
}
