package org.starmesh.internal.pipeline.tiles;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.points.BadInputException;
import org.starmesh.internal.flow.CachedShards;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.flow.Task;
import org.starmesh.internal.kernel.clustering.Cluster;
import org.starmesh.internal.kernel.clustering.ClusterPiece;

/**
 * The tiles of one level, numbered by falling area. Each shard has a range of numbers.
 *
 * @param firsts the first number of each range, and then the number of tiles
 */
record TileTable(Shards<TileRange> ranges, int[] firsts) {
    /** The ranges are planned from a sample of so many tiles for each, which makes them equal to about a fifth. */
    private static final int SAMPLES_PER_RANGE = 64;

    record TileRange(int shard, List<Cluster> tiles) implements Serializable {}

    /** What the tiles are sorted by. */
    private record AreaRank(double area, long id) implements Serializable {
        static final Comparator<AreaRank> ORDER =
                Comparator.comparingDouble(AreaRank::area).reversed().thenComparingLong(AreaRank::id);

        static AreaRank of(Cluster tile) {
            return new AreaRank(tile.moments().area(), tile.id());
        }
    }

    /** Sorts {@code total} clusters into ranges of about {@code perTask}. */
    static TileTable of(Shards<List<Cluster>> clusters, long total, int perTask, CachedShards cache) {
        if (total > Integer.MAX_VALUE) {
            throw new BadInputException("there would be " + total
                    + " tiles, and their numbers have 32 bits; raise --max-error, or give --count");
        }
        List<AreaRank> splitters = total <= perTask ? List.of() : splitters(clusters, perTask);
        Shards<TileRange> ranges = cache.add(clusters.<Cluster>send(
                        splitters.size() + 1,
                        (some, outbox) -> some.forEach(tile -> outbox.post(
                                Math.abs(Collections.binarySearch(splitters, AreaRank.of(tile), AreaRank.ORDER) + 1),
                                tile.withoutEdges())))
                .map(inbox -> new TileRange(
                        inbox.shard(),
                        inbox.messages().stream()
                                .sorted(Comparator.comparing(AreaRank::of, AreaRank.ORDER))
                                .toList())));
        List<Integer> sizes = ranges.map(range -> range.tiles.size()).collect();
        int[] firsts = new int[sizes.size() + 1];
        Arrays.setAll(firsts, range -> range == 0 ? 0 : firsts[range - 1] + sizes.get(range - 1));
        return new TileTable(ranges, firsts);
    }

    /** The first tile of each range but the first. */
    private static List<AreaRank> splitters(Shards<List<Cluster>> clusters, int perTask) {
        int stride = Math.max(1, perTask / SAMPLES_PER_RANGE);
        List<AreaRank> sample = clusters
                .map(some -> some.stream()
                        .filter(tile -> PointHash.mix(tile.id()) % stride == 0)
                        .map(AreaRank::of)
                        .toList())
                .collect()
                .stream()
                .flatMap(List::stream)
                .sorted(AreaRank.ORDER)
                .toList();
        return IntStream.iterate(perTask / stride, at -> at < sample.size(), at -> at + perTask / stride)
                .mapToObj(sample::get)
                .toList();
    }

    int size() {
        return firsts[firsts.length - 1];
    }

    /** The tiles as the clusters of the next level, given the pieces that the blocks now have of them. */
    Shards<List<Cluster>> clusters(Shards<List<ClusterPiece>> pieces) {
        int[] starts = firsts;
        Shards<Shards.Inbox<ClusterPiece>> received = pieces.send(
                starts.length - 1,
                (some, outbox) -> some.forEach(piece -> outbox.post(rangeOf(starts, piece.label()), piece)));
        return ranges.zip(received, (range, inbox) -> {
            List<Cluster> clusters = new ArrayList<>();
            inbox.messages().stream()
                    .collect(Collectors.groupingBy(ClusterPiece::label, TreeMap::new, Collectors.toList()))
                    .forEach((tile, own) -> clusters.add(Cluster.of(
                            range.tiles.get(tile - starts[range.shard]).moments(), own)));
            return clusters;
        });
    }

    /** For each of so many blocks, the tile that each of its pieces lies in, by the piece's label. */
    Shards<Int2IntOpenHashMap> tilesInBlocks(int blocks) {
        return tilesOfPieces(blocks, ClusterPiece::blockOf);
    }

    /** For each range of the level below, the parent of each of its tiles. */
    Shards<Int2IntOpenHashMap> parentsOf(TileTable below) {
        int[] starts = below.firsts;
        return tilesOfPieces(starts.length - 1, piece -> rangeOf(starts, ClusterPiece.labelOf(piece)));
    }

    /** For each range, a map without parents. */
    Shards<Int2IntOpenHashMap> noParents() {
        return ranges.map(range -> new Int2IntOpenHashMap());
    }

    private Shards<Int2IntOpenHashMap> tilesOfPieces(int count, Task<Long, Integer> shardOf) {
        int[] starts = firsts;
        return ranges.<Int2IntOpenHashMap>send(count, (range, outbox) -> {
                    Map<Integer, Int2IntOpenHashMap> parts = new TreeMap<>();
                    for (int at = 0; at < range.tiles.size(); at++) {
                        for (long piece : range.tiles.get(at).members()) {
                            parts.computeIfAbsent(shardOf.apply(piece), unused -> new Int2IntOpenHashMap())
                                    .put(ClusterPiece.labelOf(piece), starts[range.shard] + at);
                        }
                    }
                    parts.forEach(outbox::post);
                })
                .map(inbox -> {
                    Int2IntOpenHashMap all = new Int2IntOpenHashMap(inbox.messages().stream()
                            .mapToInt(Int2IntOpenHashMap::size)
                            .sum());
                    inbox.messages().forEach(all::putAll);
                    return all;
                });
    }

    /** Completes the tiles with the sums over their faces and over their points, and with their parents. */
    Shards<TileRows> rows(Shards<TileSums> faces, Shards<TileSums> points, Shards<Int2IntOpenHashMap> parents) {
        int[] starts = firsts;
        Shards<TileSums> sums = totals(faces).zip(totals(points), TileSums::withPoints);
        return ranges.zip(
                        sums,
                        (range, totals) -> new TileRows(
                                starts[range.shard],
                                IntStream.range(0, range.tiles.size())
                                        .mapToObj(at -> totals.tile(
                                                at, range.tiles.get(at).moments()))
                                        .toList()))
                .zip(parents, TileRows::withParents);
    }

    private Shards<TileSums> totals(Shards<TileSums> parts) {
        int[] starts = firsts;
        return parts.<TileSums>send(starts.length - 1, (sums, outbox) -> {
                    for (int range = 0; range < starts.length - 1; range++) {
                        TileSums some = sums.between(starts[range], starts[range + 1]);
                        if (some.tiles().length > 0) {
                            outbox.post(range, some);
                        }
                    }
                })
                .map(inbox -> TileSums.total(inbox.messages(), starts[inbox.shard()], starts[inbox.shard() + 1]));
    }

    /** No range of a table with tiles is empty. */
    private static int rangeOf(int[] firsts, int tile) {
        int found = Arrays.binarySearch(firsts, tile);
        return found >= 0 ? found : -found - 2;
    }
}
