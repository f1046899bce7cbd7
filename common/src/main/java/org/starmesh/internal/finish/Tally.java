package org.starmesh.internal.finish;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.starmesh.internal.draft.Draft;
import org.starmesh.internal.draft.Edit;
import org.starmesh.internal.geometry.Vec;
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
record Tally(Figures figures, long[] stretches, List<Letter<Share.Ranks>> ranks) implements Serializable {
    private static final int ANGLE_STEPS = 12;

    /** The marks of one kind in all cells together. */
    private static final int MARKS = 4000;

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

    static Tally of(Draft draft, Edit edit, Facing facing, int cells, boolean exactNormals) {
        Share share = new Share(draft, edit, facing);
        Map<LeftOut, Long> leftOut = new EnumMap<>(LeftOut.class);
        for (int point = 0; point < share.ranks.length; point++) {
            if (share.ranks[point] == Surface.NONE) {
                leftOut.merge(share.crumbled.get(point) ? LeftOut.STRAY : draft.excuse(point), 1L, Long::sum);
            }
        }
        Outline outline = edit.open() ? Outline.of(share) : new Outline(0, new long[0], new int[0]);
        Fans fans = new Fans(share, exactNormals);
        int[] sparse = Arrays.stream(share.vertices)
                .filter(vertex -> fans.sampling(vertex) > Fans.SPARSE)
                .toArray();
        Figures figures = new Figures(
                new CellSummary(
                        bounds(draft.points()),
                        draft.points().size(),
                        draft.halo(),
                        share.vertices.length,
                        share.written),
                leftOut,
                facing.parts(),
                outline.loops(),
                outline.starts().length,
                sparse.length,
                smallestAngles(share),
                marks(share.points, outline.starts(), cells),
                marks(share.points, sparse, cells));
        return new Tally(figures, outline.stretches(), share.ranksOwed());
    }

    private static double[] bounds(PointBlock points) {
        double[] bounds = new double[6];
        for (int axis = 0; axis < 3; axis++) {
            bounds[axis] = Arrays.stream(points.axis(axis)).min().orElse(0);
            bounds[axis + 3] = Arrays.stream(points.axis(axis)).max().orElse(0);
        }
        return bounds;
    }

    private static double[] marks(PointBlock points, int[] among, int cells) {
        int count = Math.min(among.length, Math.max(1, MARKS / cells));
        double[] marks = new double[3 * count];
        Arrays.setAll(marks, at -> points.axis(at % 3)[among[(int) ((long) (at / 3) * among.length / count)]]);
        return marks;
    }

    private static long[] smallestAngles(Share share) {
        double[] limits = new double[ANGLE_STEPS - 1];
        Arrays.setAll(limits, step -> StrictMath.pow(StrictMath.sin(Math.PI / 3 * (step + 1) / ANGLE_STEPS), 2));
        long[] counts = new long[ANGLE_STEPS];
        for (int at = 0; at < 3 * share.written; at += 3) {
            Vec first = Vec.between(share.points, share.corners[at], share.corners[at + 1]);
            Vec second = Vec.between(share.points, share.corners[at], share.corners[at + 2]);
            double a = first.squared();
            double b = second.squared();
            double c = second.minus(first).squared();
            // The smallest angle lies between the two longest sides.
            double squaredSine = first.cross(second).squared() / Math.max(a * b, c * Math.max(a, b));
            int step = 0;
            for (double limit : limits) {
                step += (int) (Double.doubleToRawLongBits(limit - squaredSine) >>> 63);
            }
            counts[step]++;
        }
        return counts;
    }
}
