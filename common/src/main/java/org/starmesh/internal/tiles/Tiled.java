package org.starmesh.internal.tiles;

import java.util.List;
import org.starmesh.internal.shards.Kept;
import org.starmesh.internal.shards.Shards;

/**
 * The finished tiles.
 *
 * @param levels the finest first
 * @param kept what the job still stores, until {@link #close}
 */
public record Tiled(List<Level> levels, Shards<TiledPoints> points, Kept kept) implements AutoCloseable {
    @Override
    public void close() {
        kept.all().forEach(kept::release);
    }
}
