package org.starmesh.internal.kernel.lod;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntToLongFunction;
import java.util.function.UnaryOperator;
import org.starmesh.internal.base.geometry.Vec;

/**
 * Merges the vertices in each cube of a lattice at their mean (Rossignac and Borrel, 1993). Unlike edge collapses this
 * ignores topology, so it shrinks foliage as surely as it shrinks a wall. The result need not be a manifold.
 */
public final class VertexClustering {
    /** A level's cubes hold about so many vertices of the level below. */
    private static final int VERTICES_PER_CLUSTER = 3;

    private final LodVertices old;
    private final ClusterSums sums;
    private final int[] clusterOf;

    private VertexClustering(LodVertices old, ClusterSums sums, int[] clusterOf) {
        this.old = old;
        this.sums = sums;
        this.clusterOf = clusterOf;
    }

    /** Vertices with equal keys form a cluster. */
    static VertexClustering of(LodVertices vertices, IntToLongFunction keys) {
        ClusterSums sums = new ClusterSums(vertices.channels(), vertices.size() / VERTICES_PER_CLUSTER);
        int[] clusterOf = new int[vertices.size()];
        for (int vertex = 0; vertex < clusterOf.length; vertex++) {
            clusterOf[vertex] = sums.add(keys.applyAsLong(vertex), vertices, vertex);
        }
        return new VertexClustering(vertices, sums, clusterOf);
    }

    /**
     * The faces whose corners lie in three cubes. Surfaces can be reduced apart, and fit together when they are reduced
     * once more as a whole.
     *
     * @param side the cubes' side; 0 merges only the vertices that coincide
     */
    public static LodSurface reduce(LodSurface surface, double side) {
        LodVertices vertices = surface.vertices();
        VertexClustering clustering = of(vertices, vertex -> ClusterLattice.cubeHash(vertices.place(vertex), side));
        return LodSurface.compact(
                clustering.means(new ClusterSums(vertices.channels()), place -> place),
                clustering.wholeFaces(surface.corners()).toIntArray());
    }

    int clusterOf(int vertex) {
        return clusterOf[vertex];
    }

    /**
     * A vertex for each cluster.
     *
     * @param totals the sums of those clusters that have vertices elsewhere too
     * @param rounding gives the place of a vertex from the mean
     */
    LodVertices means(ClusterSums totals, UnaryOperator<Vec> rounding) {
        LodVertices clusters = LodVertices.blank(sums.size(), old.channels());
        for (int cluster = 0; cluster < sums.size(); cluster++) {
            int total = totals.find(sums.key(cluster));
            ClusterSums all = total < 0 ? sums : totals;
            int row = total < 0 ? cluster : total;
            clusters.setPlace(cluster, rounding.apply(all.meanPlace(row)));
            all.describe(row, clusters, cluster);
        }
        for (int vertex = 0; vertex < old.size(); vertex++) {
            int cluster = clusterOf[vertex];
            clusters.addWeight(cluster, old.weight(vertex));
            clusters.growRadius(
                    cluster,
                    old.radius(vertex)
                            + old.place(vertex).minus(clusters.place(cluster)).length());
        }
        return clusters;
    }

    /** The clusters at the corners of the faces that touch three, once for each three. */
    IntArrayList wholeFaces(int[] corners) {
        IntArrayList faces = new IntArrayList(6 * sums.size());
        VertexKeySets seen = new VertexKeySets(sums.size(), 2 * sums.size());
        for (int at = 0; at < corners.length; at += 3) {
            int a = clusterOf[corners[at]];
            int b = clusterOf[corners[at + 1]];
            int c = clusterOf[corners[at + 2]];
            int low = Math.min(a, Math.min(b, c));
            int high = Math.max(a, Math.max(b, c));
            if (a != b && b != c && c != a && seen.add(low, (long) high << Integer.SIZE | (a ^ b ^ c ^ low ^ high))) {
                faces.add(a);
                faces.add(b);
                faces.add(c);
            }
        }
        return faces;
    }
}
