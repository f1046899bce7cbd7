package org.starmesh.internal.pipeline.tiles;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tiles of one level whose numbers follow each other.
 *
 * @param first the number of the first
 */
public record TileRows(int first, List<Tile> tiles) implements Serializable {
    TileRows withParents(Int2IntMap parents) {
        return new TileRows(
                first,
                IntStream.range(0, tiles.size())
                        .mapToObj(at -> tiles.get(at).withParent(parents.getOrDefault(first + at, Tile.NONE)))
                        .toList());
    }
}
