package org.starmesh.internal.kernel.lod;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.starmesh.internal.base.mesh.HalfEdgeMesh;

/**
 * Takes a mesh up one level by {@link VertexClustering}, and keeps its thin parts and its border.
 *
 * <p>Every new face is the image of an old one, and the image of every old face lies in a new one. So the farthest that
 * a vertex has moved bounds the distance between the two meshes, in both directions.
 */
public final class LodReducer {
    private final LodMesh mesh;
    private final LodVertices old;
    private final VertexClustering clustering;
    private final LodVertices clusters;

    private LodReducer(LodMesh mesh, VertexClustering clustering, LodVertices clusters) {
        this.mesh = mesh;
        this.old = mesh.surface().vertices();
        this.clustering = clustering;
        this.clusters = clusters;
    }

    /**
     * The result has no more faces than the mesh, and one more skirt.
     *
     * @param totals what all tiles {@linkplain LodMesh#sumShared summed} on this lattice
     */
    public static LodMesh reduce(LodMesh mesh, ClusterLattice lattice, ClusterSums totals) {
        LodVertices old = mesh.surface().vertices();
        BitSet shared = mesh.shared();
        VertexClustering clustering =
                VertexClustering.of(old, vertex -> lattice.key(old.place(vertex), shared.get(vertex)));
        return new LodReducer(mesh, clustering, clustering.means(totals, lattice::rounded)).run();
    }

    private LodMesh run() {
        IntArrayList faces = clustering.wholeFaces(mesh.surface().corners());
        int[] spare = keepThinParts(faces);
        LodSurface surface =
                new LodSurface(LodVertices.concat(List.of(clusters, old.select(spare))), faces.toIntArray());
        List<LodSurface> skirts = new ArrayList<>(List.of(skirt()));
        skirts.addAll(mesh.skirts());
        double error = mesh.error();
        for (int cluster = 0; cluster < clusters.size(); cluster++) {
            error = Math.max(error, clusters.radius(cluster));
        }
        return new LodMesh(
                mesh.firstLeaf(),
                mesh.lastLeaf(),
                surface,
                border(),
                skirts,
                mesh.box().with(clusters.box()),
                error);
    }

    /**
     * A pole shrinks to a line and a crumb to a point, and both would vanish. For each such edge or point one old face
     * stays, with the corners that it lacks taken from the old vertices. Returns those vertices, which
     * the faces number after the clusters.
     */
    private int[] keepThinParts(IntArrayList faces) {
        VertexKeySets coveredEdges = new VertexKeySets(clusters.size(), 3 * clusters.size());
        boolean[] covered = new boolean[clusters.size()];
        for (int at = 0; at < faces.size(); at++) {
            covered[faces.getInt(at)] = true;
            coveredEdges.addEdge(faces.getInt(at), faces.getInt(HalfEdgeMesh.next(at)));
        }
        int[] corners = mesh.surface().corners();
        IntArrayList spare = new IntArrayList();
        for (int at = 0; at < corners.length; at += 3) {
            int a = clustering.clusterOf(corners[at]);
            int b = clustering.clusterOf(corners[at + 1]);
            int c = clustering.clusterOf(corners[at + 2]);
            // The corner that is alone in its cluster, if the other two share one.
            int alone = a == b ? (a == c ? -1 : 2) : b == c ? 0 : a == c ? 1 : -1;
            if (alone >= 0) {
                int from = alone == 0 ? a : alone == 1 ? b : c;
                int to = alone == 0 ? b : a;
                if (coveredEdges.addEdge(from, to)) {
                    covered[from] = true;
                    covered[to] = true;
                    add(faces, from, to, clusters.size() + spare.size());
                    spare.add(corners[at + (alone + 2) % 3]);
                }
            }
        }
        for (int at = 0; at < corners.length; at += 3) {
            int a = clustering.clusterOf(corners[at]);
            if (!covered[a]) {
                covered[a] = true;
                add(faces, a, clusters.size() + spare.size(), clusters.size() + spare.size() + 1);
                spare.addElements(spare.size(), corners, at + 1, 2);
            }
        }
        return spare.toIntArray();
    }

    private int[] border() {
        VertexKeySets seen = new VertexKeySets(clusters.size(), mesh.border().length / 2);
        IntArrayList border = new IntArrayList();
        for (int at = 0; at < mesh.border().length; at += 2) {
            int a = clustering.clusterOf(mesh.border()[at]);
            int b = clustering.clusterOf(mesh.border()[at + 1]);
            if (a != b && seen.addEdge(a, b)) {
                border.add(a);
                border.add(b);
            }
        }
        return border.toIntArray();
    }

    /** The area that each edge of the border sweeps on its way to its new place. */
    private LodSurface skirt() {
        LodVertices both = LodVertices.concat(List.of(old, clusters));
        IntArrayList strip = new IntArrayList();
        for (int at = 0; at < mesh.border().length; at += 2) {
            int a = mesh.border()[at];
            int b = mesh.border()[at + 1];
            int newA = old.size() + clustering.clusterOf(a);
            int newB = old.size() + clustering.clusterOf(b);
            if (!both.coincide(b, newB)) {
                add(strip, a, b, newB);
            }
            if (!both.coincide(a, newA) && newA != newB) {
                add(strip, a, newB, newA);
            }
        }
        return LodSurface.compact(both, strip.toIntArray());
    }

    private static void add(IntArrayList list, int a, int b, int c) {
        list.add(a);
        list.add(b);
        list.add(c);
    }
}
