package org.starmesh.internal.kernel.handles;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.starmesh.internal.base.mesh.TriangleMesh;

/** A breadth-first search over the edges of a mesh, one ring of vertices at a time. One object serves many searches. */
final class Rings {
    private final TriangleMesh mesh;
    private final IntArrayList reached = new IntArrayList();

    /** For each vertex, its place in {@code reached}, if it is there. */
    private final int[] places;

    private int ringStart;

    /** Hears of the edges that leave the outermost ring. It hears of an edge once for each of its faces. */
    @FunctionalInterface
    interface RingVisitor {
        /**
         * Takes one edge.
         *
         * @param from the place of the edge's start in the order of the search
         * @param to the place of its end
         * @param fresh whether the search reaches that end by this edge first
         */
        void visit(int from, int to, boolean fresh);
    }

    Rings(TriangleMesh mesh) {
        this.mesh = mesh;
        places = new int[mesh.points().size()];
    }

    /** Starts with these distinct vertices as the only ring. */
    void start(int... vertices) {
        reached.clear();
        ringStart = 0;
        for (int vertex : vertices) {
            places[vertex] = reached.size();
            reached.add(vertex);
        }
    }

    /** Adds the next ring, and says whether it has a vertex. */
    boolean grow(RingVisitor visitor) {
        int end = reached.size();
        for (int from = ringStart; from < end; from++) {
            for (int at = mesh.firstCorner(reached.getInt(from)); at != TriangleMesh.NONE; at = mesh.nextCorner(at)) {
                step(from, mesh.after(at), visitor);
                step(from, mesh.before(at), visitor);
            }
        }
        ringStart = end;
        return reached.size() > end;
    }

    private void step(int from, int vertex, RingVisitor visitor) {
        int place = places[vertex];
        boolean fresh = place >= reached.size() || reached.getInt(place) != vertex;
        if (fresh) {
            places[vertex] = reached.size();
            reached.add(vertex);
        }
        visitor.visit(from, places[vertex], fresh);
    }

    /** The vertices in the order of the search. The next search overwrites them. */
    IntArrayList reached() {
        return reached;
    }

    /** The place at which the outermost ring starts. */
    int ringStart() {
        return ringStart;
    }
}
