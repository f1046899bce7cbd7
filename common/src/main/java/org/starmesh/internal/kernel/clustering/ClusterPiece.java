package org.starmesh.internal.kernel.clustering;

import it.unimi.dsi.fastutil.ints.Int2ObjectAVLTreeMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectSortedMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.Serializable;
import java.util.List;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.mesh.HalfEdgeMesh;
import org.starmesh.internal.kernel.decimation.Block;
import org.starmesh.internal.kernel.decimation.Submesh;

/**
 * The faces with one label that one block owns.
 *
 * @param edges the hashes of one edge for each neighbour in the block, and of all edges that may lead to another block
 */
public record ClusterPiece(int block, int label, long[] edges) implements Serializable {

    /** By rising label. The labels are the tiles of the block's own faces. */
    public static List<ClusterPiece> of(Block block) {
        Submesh mesh = block.mesh();
        int[] labels = mesh.tiles();
        HalfEdgeMesh topology = new HalfEdgeMesh(mesh.points(), mesh.corners());
        Int2ObjectSortedMap<LongArrayList> edges = new Int2ObjectAVLTreeMap<>();
        LongOpenHashSet linked = new LongOpenHashSet();
        for (int face : block.ownFaces()) {
            LongArrayList own = edges.computeIfAbsent(labels[face], unused -> new LongArrayList(3));
            for (int k = 0; k < 3; k++) {
                int other = topology.neighbour(face, k);
                int from = mesh.vertex(face, k);
                int to = mesh.vertex(face, (k + 1) % 3);
                long edge = PointHash.of(mesh.points(), from) + PointHash.of(mesh.points(), to);
                if (other == HalfEdgeMesh.NONE) {
                    // A block has all faces at a vertex in its box, so an open edge there is the rim of a hole.
                    if (block.boxes()[from] != block.number() && block.boxes()[to] != block.number()) {
                        own.add(edge);
                    }
                } else if (!block.ownsFace(other)) {
                    own.add(edge);
                } else if (labels[other] != labels[face]
                        && linked.add(FaceClustering.link(labels[face], labels[other]))) {
                    own.add(edge);
                    edges.computeIfAbsent(labels[other], unused -> new LongArrayList(3))
                            .add(edge);
                }
            }
        }
        return edges.int2ObjectEntrySet().stream()
                .map(piece -> new ClusterPiece(
                        block.number(), piece.getIntKey(), piece.getValue().toLongArray()))
                .toList();
    }

    /** Its block and its label in one number. */
    long id() {
        return (long) block << Integer.SIZE | label;
    }

    public static int blockOf(long id) {
        return (int) (id >> Integer.SIZE);
    }

    public static int labelOf(long id) {
        return (int) id;
    }
}
