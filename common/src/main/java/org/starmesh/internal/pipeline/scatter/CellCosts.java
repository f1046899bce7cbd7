package org.starmesh.internal.pipeline.scatter;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.starmesh.internal.base.geometry.PlaneFit;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.pipeline.grid.Cell;
import org.starmesh.internal.pipeline.grid.Grid;
import org.starmesh.internal.pipeline.grid.Sample;
import org.starmesh.internal.pipeline.survey.Survey;

/**
 * Finds the cells that would take far longer than the others, and cuts them further. A point in foliage costs several times as
 * much as one on a surface, and the survey's sample is too sparse to tell the two apart.
 */
final class CellCosts {
    /** Smaller cells share a task, and are mostly halo if they are cut further. */
    private static final int MIN_CELL_POINTS = 100_000;

    /** The points that are fitted with a plane at each probe. They follow one another in the cell, and so lie close together. */
    private static final int PROBE_POINTS = 12;

    /** With a greater {@link PlaneFit#thickness} they fill a volume. Noise that is well below the spacing does not reach it. */
    private static final double FOLIAGE_THICKNESS = 0.1;

    /** What such a probe costs, in probes on a surface, as measured with {@code benchmarks/run skew}. */
    private static final int FOLIAGE_COST = 10;

    /** The most that a cell may cost. Smaller cells have larger halos, so a lower limit would add to the total. */
    private static final double MAX_COST_IN_MEDIANS = 2.5;

    private CellCosts() {}

    /** In a unit of which a full cell on a surface has {@link Survey#SAMPLES}; 0 if cells of this size are left as they are. */
    static int of(Cell cell, int cellPoints) {
        return cellPoints < MIN_CELL_POINTS
                ? 0
                : weightedSample(cell.points(), cellPoints).size();
    }

    /** The grid with the costly cells cut, if there are any. Takes the cost of each cell. */
    static Optional<Grid> balanced(Grid grid, Shards<Cell> cells, List<Integer> costs, int cellPoints) {
        int[] sorted = costs.stream().mapToInt(Integer::intValue).sorted().toArray();
        int most = (int) Math.max(Survey.SAMPLES, MAX_COST_IN_MEDIANS * sorted[sorted.length / 2]);
        if (sorted[sorted.length - 1] <= most) {
            return Optional.empty();
        }
        return Optional.of(grid.refined(cells.map(cell -> new Grid(weightedSample(cell.points(), cellPoints), most))
                .collect()));
    }

    /** For each probe, as many points as it costs. */
    private static PointBlock weightedSample(PointBlock points, int cellPoints) {
        double rate = (double) Survey.SAMPLES / cellPoints;
        PlaneFit plane = new PlaneFit();
        int[] others = new int[PROBE_POINTS - 1];
        IntArrayList drawn = new IntArrayList();
        for (int point = 0; point + PROBE_POINTS <= points.size(); point++) {
            if (PointHash.unit(PointHash.of(points, point)) < rate) {
                int next = point + 1;
                Arrays.setAll(others, i -> next + i);
                plane.fit(points, point, others, 0, others.length);
                drawn.add(point);
                if (plane.thickness() > FOLIAGE_THICKNESS && !plane.linear()) {
                    drawn.addElements(drawn.size(), others, 0, FOLIAGE_COST - 1);
                }
            }
        }
        return Sample.draw(points.select(drawn.toIntArray()), 1);
    }
}
