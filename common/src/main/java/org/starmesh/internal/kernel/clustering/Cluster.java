package org.starmesh.internal.kernel.clustering;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * A connected set of faces, which may lie in several blocks. Two clusters are neighbours if they list the same edge.
 *
 * @param members the {@linkplain ClusterPiece#id pieces} that it consists of, the least first
 * @param openEdges those whose other side has not been in one task with it
 * @param innerEdges the others
 */
public record Cluster(Moments moments, long[] members, long[] openEdges, long[] innerEdges) implements Serializable {
    private static final long[] NO_EDGES = {};

    /** The pieces come in the order of their blocks. */
    public static Cluster of(Moments moments, List<ClusterPiece> pieces) {
        return new Cluster(
                moments,
                pieces.stream().mapToLong(ClusterPiece::id).toArray(),
                pieces.stream()
                        .flatMapToLong(piece -> Arrays.stream(piece.edges()))
                        .toArray(),
                NO_EDGES);
    }

    /** No other cluster of its level has the same. */
    public long id() {
        return members[0];
    }

    /** The first block that has some of its faces. */
    public int block() {
        return ClusterPiece.blockOf(id());
    }

    public boolean isOpen() {
        return openEdges.length > 0;
    }

    /** The same cluster, as if it had met none of its neighbours. */
    public Cluster reopened() {
        return new Cluster(
                moments,
                members,
                LongStream.concat(Arrays.stream(openEdges), Arrays.stream(innerEdges))
                        .toArray(),
                NO_EDGES);
    }

    public Cluster withoutEdges() {
        return new Cluster(moments, members, NO_EDGES, NO_EDGES);
    }
}
