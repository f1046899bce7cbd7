package org.starmesh.internal.pipeline.tiles;

import java.util.List;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.points.PointSchema;
import org.starmesh.internal.flow.CachedShards;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.pipeline.model.MeshingFrame;
import org.starmesh.internal.pipeline.reduce.Reduced;

/**
 * The finished tiles.
 *
 * @param levels the finest first
 * @param kept what the job still stores, until {@link #close}
 */
public record Tiled(List<Level> levels, Shards<TiledPoints> points, CachedShards kept) implements AutoCloseable {
    /** The same tiles in the input's numbers. Their deviations, areas and errors stay in the horizontal unit. */
    public Tiled leaving(MeshingFrame frame) {
        if (frame.heightScale() == 1) {
            return this;
        }
        double heightScale = frame.heightScale();
        PointSchema schema = levels.get(0).mesh().summary().schema();
        return new Tiled(
                levels.stream()
                        .map(level -> new Level(
                                new Reduced(
                                        frame.leave(level.mesh().summary()),
                                        frame.leave(level.mesh().parts(), schema),
                                        level.mesh().error()),
                                level.blocks(),
                                level.tiles().map(rows -> leaving(rows, heightScale)),
                                level.tileCount()))
                        .toList(),
                points.map(some -> new TiledPoints(frame.leave(some.points(), schema), some.tiles())),
                kept);
    }

    private static TileRows leaving(TileRows rows, double heightScale) {
        return new TileRows(
                rows.first(),
                rows.tiles().stream().map(tile -> leaving(tile, heightScale)).toList());
    }

    private static Tile leaving(Tile tile, double heightScale) {
        Vec normal = new Vec(tile.normal().x(), tile.normal().y(), tile.normal().z() * heightScale);
        return new Tile(
                tile.parent(),
                normal.unit(),
                tile.offset() / normal.length(),
                tile.deviation(),
                tile.area(),
                tile.error(),
                tile.points());
    }

    @Override
    public void close() {
        kept.all().forEach(kept::release);
    }
}
