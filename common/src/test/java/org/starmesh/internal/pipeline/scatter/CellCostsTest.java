package org.starmesh.internal.pipeline.scatter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.base.points.PointSchema;
import org.starmesh.internal.flow.LocalShards;
import org.starmesh.internal.flow.Memo;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.pipeline.grid.PartitionedCloud;
import org.starmesh.internal.pipeline.model.JobContext;
import org.starmesh.internal.pipeline.model.JobOptions;
import org.starmesh.internal.pipeline.survey.Survey;

class CellCostsTest {
    private static final int CELL_POINTS = 100_000;
    private static final int POINTS = 600_000;

    /** A strip of ground, 8 by 1. Up to {@code forest} its points fill a layer. */
    private static List<PointBlock> cells(double forest) {
        Random random = new Random(1);
        Shards<PointBlock> points = new LocalShards<>(List.of(Vec.block(POINTS, point -> {
            double x = 8 * random.nextDouble();
            return new Vec(x, random.nextDouble(), x < forest ? 0.03 * random.nextDouble() : 0);
        })));
        JobContext job =
                new JobContext(PointSchema.bare(true), JobOptions.DEFAULTS.withCellPoints(CELL_POINTS), Memo.NONE);
        PartitionedCloud cloud = Scatter.run(points, Survey.run(points, CELL_POINTS, job.cache()), job);
        List<PointBlock> cells = cloud.points().collect();
        for (int cell = 0; cell < cells.size(); cell++) {
            assertThat(cloud.grid().cellsOf(cells.get(cell))).containsOnly(cell);
        }
        assertThat(cells.stream().mapToInt(PointBlock::size).sum()).isEqualTo(POINTS);
        return cells;
    }

    @Test
    void aForestBesideBareGroundGetsSmallerCells() {
        List<PointBlock> cells = cells(2);
        assertThat(cells).filteredOn(cell -> cell.x(0) < 1.5).isNotEmpty().allMatch(cell -> cell.size() < 30_000);
        assertThat(cells).filteredOn(cell -> cell.x(0) > 4).isNotEmpty().allMatch(cell -> cell.size() > 40_000);
    }

    @Test
    void aForestAloneKeepsFullCells() {
        assertThat(cells(8)).allMatch(cell -> cell.size() > 40_000);
    }
}
