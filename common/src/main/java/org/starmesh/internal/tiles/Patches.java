package org.starmesh.internal.tiles;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.starmesh.internal.geometry.PointHash;
import org.starmesh.internal.reduce.Block;
import org.starmesh.internal.reduce.Piece;

/**
 * The held faces of one block, merged as far as the block can see.
 *
 * @param edges the hashes of the edges with no held face beyond them
 * @param owners for each of those, its cluster
 */
record Patches(int block, Clusters.Merged clusters, long[] edges, int[] owners) implements Serializable {

    /** Merges up to a cost, but keeps at least a share of the faces apart. */
    static Patches of(Block block, double limit, double share) {
        Piece piece = block.piece();
        int[] held = block.heldFaces();
        int[] neighbours = block.neighbours();
        LongArrayList links = new LongArrayList();
        LongArrayList edges = new LongArrayList();
        IntArrayList owners = new IntArrayList();
        for (int node = 0; node < held.length; node++) {
            for (int k = 0; k < 3; k++) {
                int other = Arrays.binarySearch(held, neighbours[3 * held[node] + k]);
                if (other > node) {
                    links.add(Clusters.link(node, other));
                } else if (other < 0) {
                    edges.add(PointHash.of(piece.points(), piece.corners()[3 * held[node] + k])
                            + PointHash.of(piece.points(), piece.corners()[3 * held[node] + (k + 1) % 3]));
                    owners.add(node);
                }
            }
        }
        Clusters clusters = new Clusters(Moments.of(piece, held), links.toLongArray());
        clusters.merge(limit, (long) Math.ceil(share * held.length));
        Clusters.Merged merged = clusters.merged();
        return new Patches(
                block.number(),
                merged,
                edges.toLongArray(),
                owners.intStream().map(node -> merged.numbers()[node]).toArray());
    }

    int size() {
        return clusters.moments().size();
    }

    /** Without the faces, whose number has no limit. */
    Patches outline() {
        return new Patches(block, new Clusters.Merged(clusters.moments(), clusters.links(), new int[0]), edges, owners);
    }

    /** The patches of all blocks in order, linked across the borders. */
    static Clusters join(List<Patches> blocks) {
        List<Moments> moments = new ArrayList<>();
        LongArrayList links = new LongArrayList();
        Long2IntOpenHashMap waiting = new Long2IntOpenHashMap();
        for (Patches patches : blocks) {
            int first = moments.size();
            moments.addAll(patches.clusters.moments());
            Arrays.stream(patches.clusters.links()).forEach(link -> links.add(link + Clusters.link(first, first)));
            for (int i = 0; i < patches.edges.length; i++) {
                int cluster = first + patches.owners[i];
                if (waiting.containsKey(patches.edges[i])) {
                    links.add(Clusters.link(cluster, waiting.remove(patches.edges[i])));
                } else {
                    waiting.put(patches.edges[i], cluster);
                }
            }
        }
        return new Clusters(moments, links.toLongArray());
    }
}
