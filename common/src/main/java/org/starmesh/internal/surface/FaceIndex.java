package org.starmesh.internal.surface;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import org.starmesh.internal.exact.Triangles;
import org.starmesh.internal.geometry.Box;
import org.starmesh.internal.neighbours.KdTree;
import org.starmesh.internal.points.PointBlock;

/** Finds the faces of a surface that a triangle crosses. A face is filed in the tree's leaf that has its first vertex. */
public final class FaceIndex {
    private final Surface surface;
    private final PointBlock points;
    private final IntArrayList near = new IntArrayList();
    private KdTree tree;
    private int[] vertexAt = new int[0];
    private int[] placeOf = new int[0];
    private Box[] boxes = new Box[0];

    /** For a surface over the points of a tree, in the tree's order. */
    public FaceIndex(Surface surface, KdTree tree) {
        this.surface = surface;
        this.tree = tree;
        points = surface.points();
    }

    /** For any surface. */
    public FaceIndex(Surface surface) {
        this(surface, new KdTree(PointBlock.concat(List.of(), 0)));
    }

    public Surface surface() {
        return surface;
    }

    /** Files the faces, unless that is done. It happens at the first use, but must precede a removal that may be undone. */
    public void build() {
        if (boxes.length > 0) {
            return;
        }
        boolean inOrder = tree.size() == points.size();
        tree = inOrder ? tree : new KdTree(points);
        vertexAt = new int[points.size()];
        placeOf = new int[points.size()];
        for (int place = 0; place < vertexAt.length; place++) {
            vertexAt[place] = inOrder ? place : tree.source(place);
            placeOf[vertexAt[place]] = place;
        }
        double[] bounds = leafBounds();
        boxes = new Box[tree.nodes()];
        for (int node = boxes.length - 1; node >= 0; node--) {
            int at = 6 * node;
            boxes[node] = tree.isLeaf(node)
                    ? new Box(
                            bounds[at], bounds[at + 1], bounds[at + 2], bounds[at + 3], bounds[at + 4], bounds[at + 5])
                    : boxes[node + 1].with(boxes[tree.right(node)]);
        }
    }

    /** Six for each node that is a leaf. Most faces lie within one leaf, and add nothing to the bounds of its points. */
    private double[] leafBounds() {
        double[] bounds = new double[6 * tree.nodes()];
        int[] leafOf = new int[points.size()];
        for (int node = 0; node < tree.nodes(); node++) {
            for (int place = tree.start(node); tree.isLeaf(node) && place < tree.end(node); place++) {
                leafOf[vertexAt[place]] = node;
            }
            for (int axis = 0; axis < 3; axis++) {
                bounds[6 * node + axis] = tree.box(node).low(axis);
                bounds[6 * node + 3 + axis] = tree.box(node).high(axis);
            }
        }
        for (int face = 0; face < surface.faces(); face++) {
            int leaf = leafOf[surface.vertex(3 * face)];
            int second = surface.vertex(3 * face + 1);
            int third = surface.vertex(3 * face + 2);
            if (((leafOf[second] ^ leaf) | (leafOf[third] ^ leaf)) != 0 && surface.has(face)) {
                for (int axis = 0; axis < 3; axis++) {
                    double[] values = points.axis(axis);
                    int at = 6 * leaf + axis;
                    bounds[at] = Math.min(bounds[at], Math.min(values[second], values[third]));
                    bounds[at + 3] = Math.max(bounds[at + 3], Math.max(values[second], values[third]));
                }
            }
        }
        return bounds;
    }

    private void list(int leaf) {
        for (int place = tree.start(leaf); place < tree.end(leaf); place++) {
            int corner = surface.firstCorner(vertexAt[place]);
            for (; corner != Surface.NONE; corner = surface.nextCorner(corner)) {
                if (corner % 3 == 0) {
                    near.add(corner / 3);
                }
            }
        }
    }

    /** Adds a face to the surface and to this index. */
    public int add(int a, int b, int c, int doubt) {
        build();
        Box box = Box.of(points, a, b, c);
        for (int node = 0; ; node = placeOf[a] < tree.end(node + 1) ? node + 1 : tree.right(node)) {
            boxes[node] = boxes[node].with(box);
            if (tree.isLeaf(node)) {
                return surface.add(a, b, c, doubt);
            }
        }
    }

    /** Whether the triangle crosses a face of the surface other than {@code except}. */
    public boolean crosses(int a, int b, int c, int except) {
        build();
        Box box = Box.of(points, a, b, c);
        near.clear();
        gather(0, box);
        for (int i = 0; i < near.size(); i++) {
            int face = near.getInt(i);
            int d = surface.vertex(3 * face);
            int e = surface.vertex(3 * face + 1);
            int f = surface.vertex(3 * face + 2);
            if (face != except && !apart(box, d, e, f) && Triangles.cross(points, a, b, c, d, e, f)) {
                return true;
            }
        }
        return false;
    }

    private boolean apart(Box box, int d, int e, int f) {
        for (int axis = 0; axis < 3; axis++) {
            double[] values = points.axis(axis);
            double low = box.low(axis);
            double high = box.high(axis);
            if ((values[d] < low && values[e] < low && values[f] < low)
                    || (values[d] > high && values[e] > high && values[f] > high)) {
                return true;
            }
        }
        return false;
    }

    private void gather(int node, Box box) {
        if (!boxes[node].touches(box)) {
            return;
        }
        if (tree.isLeaf(node)) {
            list(node);
        } else {
            gather(node + 1, box);
            gather(tree.right(node), box);
        }
    }
}
