package org.starmesh.internal.kernel.clustering;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.starmesh.internal.base.mesh.HalfEdgeMesh;
import org.starmesh.internal.kernel.decimation.Block;
import org.starmesh.internal.kernel.decimation.Submesh;

/**
 * The clusters of the faces that one block owns.
 *
 * @param labels for each face, its place among the clusters; zero for the faces of other blocks
 */
public record BlockClusters(List<Cluster> clusters, int[] labels) implements Serializable {

    /** Merges up to a cost, but keeps at least a share of the faces apart. */
    public static BlockClusters of(Block block, double limit, double share) {
        Submesh mesh = block.mesh();
        int[] own = block.ownFaces();
        HalfEdgeMesh topology = new HalfEdgeMesh(mesh.points(), mesh.corners());
        LongArrayList links = new LongArrayList();
        for (int node = 0; node < own.length; node++) {
            for (int k = 0; k < 3; k++) {
                int other = Arrays.binarySearch(own, topology.neighbour(own[node], k));
                if (other > node) {
                    links.add(FaceClustering.link(node, other));
                }
            }
        }
        FaceClustering clustering = new FaceClustering(Moments.of(mesh, own), links.toLongArray());
        clustering.merge(limit, (long) Math.ceil(share * own.length));
        FaceClustering.Merged merged = clustering.merged();
        int[] labels = new int[mesh.faces()];
        for (int node = 0; node < own.length; node++) {
            labels[own[node]] = merged.numbers()[node];
        }
        return new BlockClusters(
                ClusterPiece.of(block.withTiles(labels)).stream()
                        .map(piece -> Cluster.of(merged.moments().get(piece.label()), List.of(piece)))
                        .toList(),
                labels);
    }
}
