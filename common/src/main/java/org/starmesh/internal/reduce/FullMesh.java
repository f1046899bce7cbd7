package org.starmesh.internal.reduce;

import java.util.EnumMap;
import java.util.Map;
import org.starmesh.internal.mesh.LeftOut;
import org.starmesh.internal.mesh.MeshPart;
import org.starmesh.internal.mesh.MeshSummary;
import org.starmesh.internal.points.PointBlock;
import org.starmesh.internal.points.PointSchema;
import org.starmesh.internal.shards.Kept;
import org.starmesh.internal.shards.Shards;

/**
 * A mesh of all points, and what else its reduction needs. The shards are numbered by cell.
 *
 * @param points the distinct input points, with the attributes of {@code input}
 * @param strays those of them that the mesh need not pass near
 * @param duplicates the input points that lie exactly on one of {@code points}
 * @param kept all that the job stores
 */
public record FullMesh(
        MeshSummary summary,
        Shards<MeshPart> parts,
        Shards<PointBlock> points,
        Shards<PointBlock> strays,
        PointSchema input,
        long duplicates,
        Kept kept) {

    long strayCount() {
        return summary.leftOut().getOrDefault(LeftOut.STRAY, 0L);
    }

    /** The distinct points that are no vertices and no strays. */
    long loose() {
        Map<LeftOut, Long> leftOut = new EnumMap<>(summary.leftOut());
        leftOut.remove(LeftOut.NOT_FINITE);
        leftOut.remove(LeftOut.STRAY);
        return leftOut.values().stream().mapToLong(Long::longValue).sum() - duplicates;
    }
}
