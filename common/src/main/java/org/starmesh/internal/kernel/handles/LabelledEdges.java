package org.starmesh.internal.kernel.handles;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.mesh.TriangleMesh;

/**
 * The edges of a region of a mesh, with random bits that tell the loops that go round a handle. The exclusive or along a
 * loop is zero if the loop separates the region, and else is not, but for a chance of one in four billion.
 *
 * <p>The labels are zero on the region's border, and add up to zero round each face. So they cancel round any set of
 * faces. A spanning tree of the faces gives them: an edge that the tree does not cross is drawn at random, and the others
 * follow from the leaves inward.
 *
 * <p>The edges of a vertex have consecutive numbers. An edge has one number at each end.
 */
final class LabelledEdges {
    private static final int UNSEEN = -1;
    private static final int SEED = 0;

    private final TriangleMesh mesh;
    // By vertex.
    private final int[] starts;
    private final int[] ends;
    /** The last edge that led to the vertex. */
    private final int[] arrivals;

    private final IntArrayList reached = new IntArrayList();
    // By edge. Number 0 is not used.
    private int[] targets = new int[1024];
    /** A corner at which the edge starts in one of its faces. */
    private int[] corners = new int[targets.length];

    private int[] labels = new int[0];
    private int size = 1;
    /** For each corner, one more than the corner at which its edge starts in the other face. It is 0, or its own, if none is known. */
    private final int[] twins;

    private LabelledEdges(TriangleMesh mesh) {
        this.mesh = mesh;
        starts = new int[mesh.points().size()];
        ends = new int[starts.length];
        arrivals = new int[starts.length];
        twins = new int[3 * mesh.faces()];
    }

    /** The edges at all vertices that are up to so many rings from the seeds, which must be distinct. */
    static LabelledEdges around(TriangleMesh mesh, int[] seeds, int rings) {
        LabelledEdges edges = new LabelledEdges(mesh);
        edges.spread(seeds, rings);
        edges.drawLabels();
        return edges;
    }

    private void spread(int[] seeds, int rings) {
        Arrays.fill(arrivals, UNSEEN);
        for (int seed : seeds) {
            arrivals[seed] = SEED;
            reached.add(seed);
        }
        for (int ring = 0, at = 0; ring <= rings; ring++) {
            for (int end = reached.size(); at < end; at++) {
                list(reached.getInt(at));
            }
        }
    }

    private void list(int vertex) {
        starts[vertex] = size;
        for (int at = mesh.firstCorner(vertex); at != TriangleMesh.NONE; at = mesh.nextCorner(at)) {
            if (size + 2 > targets.length) {
                targets = Arrays.copyOf(targets, 2 * size);
                corners = Arrays.copyOf(corners, 2 * size);
            }
            add(starts[vertex], mesh.after(at), at);
            int before = TriangleMesh.cornerBefore(at);
            add(starts[vertex], mesh.vertex(before), before);
        }
        ends[vertex] = size;
    }

    private void add(int first, int target, int corner) {
        int earlier = arrivals[target];
        if (earlier == UNSEEN) {
            reached.add(target);
        }
        // All ones if the edge is new, as every second one is. A new edge is taken for its own twin.
        int fresh = (earlier - first) >> 31;
        int edge = earlier + ((size - earlier) & fresh);
        arrivals[target] = edge;
        targets[size] = target;
        corners[size] = corner;
        size -= fresh;
        int twin = corners[edge];
        twins[corner] = twin + 1;
        twins[twin] = corner + 1;
    }

    private void drawLabels() {
        int[] byCorner = new int[twins.length];
        boolean[] inTree = new boolean[mesh.faces()];
        IntArrayList tree = new IntArrayList();
        for (int edge = 1; edge < size; edge++) {
            if (!inTree[TriangleMesh.faceOf(corners[edge])]) {
                labelTree(corners[edge], byCorner, inTree, tree);
            }
        }
        labels = new int[size];
        for (int edge = 1; edge < size; edge++) {
            labels[edge] = byCorner[corners[edge]];
        }
    }

    /** {@code tree} gets, for each face, the corner of the edge to its parent. */
    private void labelTree(int root, int[] byCorner, boolean[] inTree, IntArrayList tree) {
        tree.clear();
        tree.add(root);
        inTree[TriangleMesh.faceOf(root)] = true;
        for (int i = 0; i < tree.size(); i++) {
            int first = TriangleMesh.corner(TriangleMesh.faceOf(tree.getInt(i)), 0);
            for (int corner = first; corner < first + 3; corner++) {
                int twin = twins[corner] - 1;
                if (twin < 0 || twin == corner) {
                    continue;
                }
                byCorner[corner] = (int) PointHash.mix(Math.min(corner, twin) + 1L);
                if (!inTree[TriangleMesh.faceOf(twin)]) {
                    inTree[TriangleMesh.faceOf(twin)] = true;
                    tree.add(twin);
                }
            }
        }
        for (int i = tree.size() - 1; i > 0; i--) {
            int corner = tree.getInt(i);
            int first = TriangleMesh.corner(TriangleMesh.faceOf(corner), 0);
            byCorner[corner] ^= byCorner[first] ^ byCorner[first + 1] ^ byCorner[first + 2];
            byCorner[twins[corner] - 1] = byCorner[corner];
        }
    }

    /** The first edge of a vertex. */
    int start(int vertex) {
        return starts[vertex];
    }

    /** One more than its last edge. */
    int end(int vertex) {
        return ends[vertex];
    }

    /** The vertex to which an edge leads. */
    int target(int edge) {
        return targets[edge];
    }

    int label(int edge) {
        return labels[edge];
    }
}
