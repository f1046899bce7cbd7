package org.starmesh.internal.pipeline.tiles;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.starmesh.internal.base.points.Attribute;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.kernel.decimation.Block;
import org.starmesh.internal.pipeline.model.MeshPart;
import org.starmesh.internal.pipeline.reduce.Reduced;

/**
 * One level of detail.
 *
 * @param blocks those that the mesh's parts are made of
 * @param tiles by number, the largest first
 * @param tileCount how many they are
 */
public record Level(Reduced mesh, Shards<Block> blocks, Shards<TileRows> tiles, int tileCount) {

    /** A part of the mesh, and the tile of each of its faces. */
    public record Part(MeshPart mesh, int[] tiles) {
        /** Each of the {@link Tile#columns}, by face. */
        public List<IntToDoubleFunction> values(List<Attribute> columns) {
            return IntStream.range(0, columns.size())
                    .<IntToDoubleFunction>mapToObj(column -> face -> Tile.value(tiles[face], column))
                    .toList();
        }
    }

    public Shards<Part> parts() {
        return mesh.parts()
                .zip(
                        blocks,
                        (part, block) -> new Part(
                                part,
                                Arrays.stream(block.ownFaces())
                                        .map(face -> block.mesh().tiles()[face])
                                        .toArray()));
    }
}
