package org.starmesh.internal.finish;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.starmesh.internal.draft.Draft;
import org.starmesh.internal.draft.Edit;
import org.starmesh.internal.memo.Key;
import org.starmesh.internal.memo.Memo;
import org.starmesh.internal.mesh.CellSummary;
import org.starmesh.internal.mesh.LeftOut;
import org.starmesh.internal.mesh.MeshSummary;
import org.starmesh.internal.orientation.Facing;
import org.starmesh.internal.points.PointBlock;
import org.starmesh.internal.shards.Letter;
import org.starmesh.internal.surface.Surface;

/**
 * One cell's figures, and what other tasks need from it to finish the mesh.
 *
 * @param stretches as in {@link Outline}
 */
record Tally(Figures figures, long[] stretches, List<Letter<Share.Ranks>> ranks, PointBlock strays)
        implements Serializable {
    /** What goes to the driver. The fields are those of {@link MeshSummary}. */
    record Figures(
            CellSummary cell,
            Map<LeftOut, Long> leftOut,
            int parts,
            int holes,
            int openEdges,
            int sparseVertices,
            long[] smallestAngles,
            double[] holeMarks,
            double[] sparseMarks)
            implements Serializable {}

    /** The figures that are costly enough to be remembered. */
    private record Grades(int[] sparse, long[] smallestAngles) implements Serializable {}

    static Tally of(Draft draft, Edit edit, Facing facing, int cells, boolean exactNormals, Memo memo) {
        Share share = new Share(draft, edit, facing);
        Map<LeftOut, Long> leftOut = new EnumMap<>(LeftOut.class);
        IntArrayList strays = new IntArrayList();
        for (int point = 0; point < share.ranks.length; point++) {
            if (share.ranks[point] == Surface.NONE) {
                LeftOut reason = share.crumbled.get(point) ? LeftOut.STRAY : draft.excuse(point);
                leftOut.merge(reason, 1L, Long::sum);
                if (reason == LeftOut.STRAY) {
                    strays.add(point);
                }
            }
        }
        Outline outline = edit.open() ? Outline.of(share) : new Outline(0, new long[0], new int[0]);
        Grades grades = memo.recall(
                edit.cell(),
                () -> new Key("grades")
                        .add(share.points)
                        .add(share.corners)
                        .add(share.written)
                        .add(share.ranks.length),
                Grades.class,
                () -> new Grades(
                        Looks.sparse(share.points, share.corners, share.vertices, exactNormals),
                        Looks.smallestAngles(share.points, share.corners, share.written)));
        int[] sparse = grades.sparse;
        Figures figures = new Figures(
                new CellSummary(
                        Looks.bounds(draft.points()),
                        draft.points().size(),
                        draft.halo(),
                        share.vertices.length,
                        share.written),
                leftOut,
                facing.parts(),
                outline.loops(),
                outline.starts().length,
                sparse.length,
                grades.smallestAngles,
                Looks.marks(share.points, outline.starts(), cells),
                Looks.marks(share.points, sparse, cells));
        return new Tally(figures, outline.stretches(), share.ranksOwed(), share.points.select(strays.toIntArray()));
    }
}
