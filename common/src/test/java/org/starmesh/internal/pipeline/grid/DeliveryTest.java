package org.starmesh.internal.pipeline.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.flow.LocalShards;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.kernel.shapes.Shape;

class DeliveryTest {
    private static final PointBlock SAMPLE = Shape.TERRAIN.points(1, 10_000);
    private static final Grid GRID = new Grid(SAMPLE, 40);

    /** The points of the given blocks that have a positive hash. */
    private static List<Shards.Inbox<PointBlock>> deliver(List<PointBlock> blocks, boolean twoSteps) {
        return Delivery.send(
                        new LocalShards<>(blocks),
                        GRID,
                        block -> {
                            int[] cells = GRID.cellsOf(block);
                            return IntStream.range(0, cells.length)
                                    .map(point -> PointHash.of(block, point) > 0 ? cells[point] : Delivery.DROPPED)
                                    .toArray();
                        },
                        twoSteps)
                .collect();
    }

    private static PointBlock points(Shards.Inbox<PointBlock> inbox) {
        return PlanOrder.sort(PointBlock.concat(inbox.messages(), SAMPLE.stride()));
    }

    @Test
    void twoStepsBringTheSamePointsInFarFewerMessages() {
        List<PointBlock> blocks = IntStream.range(0, 200)
                .mapToObj(block -> Shape.TERRAIN.points(block, 2000))
                .toList();
        List<Shards.Inbox<PointBlock>> direct = deliver(blocks, false);
        List<Shards.Inbox<PointBlock>> relayed = deliver(blocks, true);
        for (int cell = 0; cell < GRID.cells(); cell++) {
            PointBlock expected = points(direct.get(cell));
            PointBlock found = points(relayed.get(cell));
            assertThat(found.axis(0)).isNotEmpty().isEqualTo(expected.axis(0));
            assertThat(found.rows()).isEqualTo(expected.rows());
            assertThat(relayed.get(cell).messages().size())
                    .isLessThan(direct.get(cell).messages().size() / 4);
        }
    }

    @Test
    void onlyUnorderedRowsAndManyCellsTakeTwoSteps() {
        assertThat(Delivery.needsTwoSteps(GRID, SAMPLE)).isTrue();
        assertThat(Delivery.needsTwoSteps(GRID, PlanOrder.sort(SAMPLE))).isFalse();
        assertThat(Delivery.needsTwoSteps(new Grid(SAMPLE, 200), SAMPLE)).isFalse();
    }
}
