package org.starmesh.internal.pipeline.tiles;

import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.kernel.clustering.Moments;
import org.starmesh.internal.kernel.decimation.Block;
import org.starmesh.internal.kernel.decimation.Submesh;

/**
 * Sums over the faces and points of some tiles.
 *
 * @param tiles their numbers, rising
 */
record TileSums(int[] tiles, double[] areas, double[] errors, long[] points) implements Serializable {
    private TileSums(int[] tiles) {
        this(tiles, new double[tiles.length], new double[tiles.length], new long[tiles.length]);
    }

    /** The areas and errors of a block's own faces. */
    static TileSums ofFaces(Block block) {
        Submesh mesh = block.mesh();
        int[] own = block.ownFaces();
        double[] errors = new double[mesh.faces()];
        for (int point = 0; point < mesh.assignments().length; point++) {
            int assignment = mesh.assignments()[point];
            if (assignment >= 0) {
                errors[assignment] = Math.max(errors[assignment], block.error(point));
            }
        }
        TileSums sums = new TileSums(Arrays.stream(own)
                .map(face -> mesh.tiles()[face])
                .sorted()
                .distinct()
                .toArray());

        for (int face : own) {
            int at = Arrays.binarySearch(sums.tiles, mesh.tiles()[face]);

            sums.areas[at] += mesh.normal(face).length() / 2;
            sums.errors[at] = Math.max(sums.errors[at], errors[face]);
        }
        return sums;
    }

    static TileSums ofPoints(TiledPoints points) {
        Int2LongOpenHashMap counts = new Int2LongOpenHashMap();
        Arrays.stream(points.tiles()).filter(tile -> tile != Tile.NONE).forEach(tile -> counts.addTo(tile, 1));
        return ofCounts(counts);
    }

    /** The points that these tiles bring to their parents. */
    static TileSums ofChildren(TileRows children) {
        Int2LongOpenHashMap counts = new Int2LongOpenHashMap();
        children.tiles().forEach(tile -> counts.addTo(tile.parent(), tile.points()));
        return ofCounts(counts);
    }

    private static TileSums ofCounts(Int2LongOpenHashMap counts) {
        TileSums sums = new TileSums(counts.keySet().intStream().sorted().toArray());
        Arrays.setAll(sums.points, at -> counts.get(sums.tiles[at]));
        return sums;
    }

    /** Over all tiles from {@code first} up to {@code end}. The parts have no others. */
    static TileSums total(List<TileSums> parts, int first, int end) {
        TileSums sums = new TileSums(IntStream.range(first, end).toArray());
        for (TileSums part : parts) {
            for (int at = 0; at < part.tiles.length; at++) {
                int row = part.tiles[at] - first;
                sums.areas[row] += part.areas[at];
                sums.errors[row] = Math.max(sums.errors[row], part.errors[at]);
                sums.points[row] += part.points[at];
            }
        }
        return sums;
    }

    /** Only the tiles from {@code first} up to {@code end}. */
    TileSums between(int first, int end) {
        int from = countBelow(first);
        int to = countBelow(end);
        return new TileSums(
                Arrays.copyOfRange(tiles, from, to),
                Arrays.copyOfRange(areas, from, to),
                Arrays.copyOfRange(errors, from, to),
                Arrays.copyOfRange(points, from, to));
    }

    private int countBelow(int tile) {
        int found = Arrays.binarySearch(tiles, tile);
        return found >= 0 ? found : -found - 1;
    }

    /** The other has the same tiles. */
    TileSums withPoints(TileSums other) {
        return new TileSums(tiles, areas, errors, other.points);
    }

    /** One of the tiles, still without its parent. */
    Tile tile(int at, Moments moments) {
        Vec normal = moments.normal();
        return new Tile(
                Tile.NONE,
                normal,
                normal.dot(moments.mean()),
                moments.distance(moments.mean(), normal),
                areas[at],
                errors[at],
                points[at]);
    }
}
