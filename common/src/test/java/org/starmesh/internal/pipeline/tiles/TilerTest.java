package org.starmesh.internal.pipeline.tiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.points.BadInputException;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.base.points.PointSchema;
import org.starmesh.internal.kernel.check.MeshCheck;
import org.starmesh.internal.kernel.shapes.Shape;
import org.starmesh.internal.pipeline.model.JobOptions;
import org.starmesh.internal.pipeline.model.Meshed;
import org.starmesh.internal.pipeline.reduce.FullMesh;
import org.starmesh.internal.pipeline.reduce.Reduction;
import org.starmesh.internal.pipeline.reduce.Whole;

class TilerTest {
    private static final int SMALL_BLOCKS = 1500;

    /** A task then holds few tiles too. */
    private static final int TINY_BLOCKS = 400;

    private static FullMesh full(PointBlock points) {
        return Whole.full(points, PointSchema.bare(false), JobOptions.DEFAULTS);
    }

    private static List<Tile> tiles(Level level) {
        return level.tiles().collect().stream()
                .flatMap(rows -> rows.tiles().stream())
                .toList();
    }

    /** Checks what holds for any tiles. */
    private static Tiled tile(PointBlock points, double error, TileOptions options, int blockPoints) {
        FullMesh full = full(points);
        Tiled tiled = Tiler.tile(full, JobOptions.DEFAULTS.withMaxError(error), options, stage -> {}, blockPoints);
        for (Level level : tiled.levels()) {
            Whole mesh = Whole.of(level.mesh().summary(), level.mesh().parts());
            MeshCheck check = mesh.checkAgainst(full.summary());
            List<Tile> tiles = tiles(level);
            assertThat(mesh.distances(points).max().orElseThrow())
                    .isLessThanOrEqualTo(level.mesh().error() * (1 + 1e-9));
            assertThat(tiles.stream().mapToDouble(Tile::error).max())
                    .hasValue(level.mesh().error());
            assertThat(tiles.stream().mapToDouble(Tile::area).sum()).isCloseTo(check.area(), within(1e-9));
            assertThat(tiles.stream().mapToLong(Tile::points).sum()).isEqualTo(points.size());
            // Cut along the tiles' borders, and the mesh falls into as many parts as there are tiles.
            int[] numbers = level.parts().collect().stream()
                    .flatMapToInt(part -> Arrays.stream(part.tiles()))
                    .toArray();
            assertThat(mesh.connectedTiles(numbers)).isEqualTo(tiles.size());
            assertThat(Arrays.stream(numbers).distinct()).hasSameSizeAs(tiles);
            Meshed unwelded = Unwelded.of(level, true);
            Whole copies = Whole.of(unwelded.summary(), unwelded.parts());
            for (int corner = 0; corner < copies.corners().length; corner += 7) {
                int copy = copies.corners()[corner];
                assertThat(Vec.at(copies.vertices(), copy)).isEqualTo(Vec.at(mesh.vertices(), mesh.corners()[corner]));
                assertThat(copies.vertices()
                                .rows()
                                .getInt(copy * copies.vertices().stride()))
                        .isEqualTo(numbers[corner / 3]);
            }
        }
        assertThat(tiles(tiled.levels().get(0)).stream().map(tile -> (float) -tile.area()))
                .isSorted();
        for (int level = 1; level < options.levels(); level++) {
            long[] counts = new long[tiled.levels().get(level).tileCount()];
            tiles(tiled.levels().get(level - 1)).forEach(child -> counts[child.parent()] += child.points());
            assertThat(tiles(tiled.levels().get(level)).stream()
                            .mapToLong(Tile::points)
                            .toArray())
                    .isEqualTo(counts);
        }
        return tiled;
    }

    @ParameterizedTest
    @ValueSource(ints = {SMALL_BLOCKS, Reduction.BLOCK_POINTS})
    void eachSideOfACubeIsOneTileAtEveryLevel(int blockPoints) {
        Tiled tiled = tile(Shape.CUBE.points(0, 8000), 0.004, new TileOptions(0, 3), blockPoints);
        assertThat(tiled.levels().get(0).mesh().error()).isLessThanOrEqualTo(0.004);
        for (Level level : tiled.levels()) {
            List<Tile> sides = tiles(level).subList(0, 6);
            assertThat(sides).allSatisfy(side -> {
                assertThat(side.area()).isBetween(3.6, 4.3);
                assertThat(side.offset()).isCloseTo(1, within(0.005));
            });
            assertThat(sides.stream()
                            .map(Tile::normal)
                            .reduce(Vec.ZERO, Vec::plus)
                            .length())
                    .isLessThan(0.02);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {SMALL_BLOCKS, Reduction.BLOCK_POINTS})
    void eachLevelHasAQuarterOfTheCountAndHoldsItsChildren(int blockPoints) {
        Tiled tiled = tile(Shape.TORUS.points(0, 8000), JobOptions.NO_ERROR, new TileOptions(320, 3), blockPoints);
        List<Level> levels = tiled.levels();
        assertThat(levels).map(Level::tileCount).containsExactly(320, 80, 20);
        assertThat(levels.get(0).mesh().summary().faces()).isBetween(2L * 320, 8L * 320);
        assertThat(levels.get(2).mesh().summary().faces())
                .isLessThan(levels.get(0).mesh().summary().faces() / 4);
        assertThat(tiles(levels.get(2))).allMatch(tile -> tile.parent() == Tile.NONE);
        long[] counts = new long[80];
        tiled.points().collect().stream()
                .flatMapToInt(points -> Arrays.stream(points.tiles()))
                .forEach(tile -> counts[tiles(levels.get(0)).get(tile).parent()]++);
        assertThat(tiles(levels.get(1)).stream().mapToLong(Tile::points).toArray())
                .isEqualTo(counts);
    }

    @Test
    void moreTilesThanATaskHoldsStillMeetTheCountAtEachLevel() {
        Tiled tiled = tile(Shape.TORUS.points(0, 8000), JobOptions.NO_ERROR, new TileOptions(2400, 3), TINY_BLOCKS);
        assertThat(tiled.levels()).map(Level::tileCount).containsExactly(2400, 600, 150);
        assertThat(tiled.levels().get(0).tiles().collect())
                .allSatisfy(rows -> assertThat(rows.tiles()).hasSizeLessThan(2 * TINY_BLOCKS));
    }

    @Test
    void aFloorIsOneTileHoweverManyTasksMergeIt() {
        Random random = new Random(0);
        double[] x = random.doubles(12_000).toArray();
        double[] y = random.doubles(x.length).toArray();
        // Hills of many tiles stand on one half of the floor.
        double[] z = IntStream.range(0, x.length)
                .mapToDouble(i -> 0.1 * Math.max(0, y[i] - 0.5) * Math.sin(30 * x[i]) * Math.sin(25 * y[i]))
                .toArray();
        Tiled tiled = tile(new PointBlock(x, y, z), 1e-4, new TileOptions(0, 2), TINY_BLOCKS);
        assertThat(tiled.levels()).allSatisfy(level -> {
            assertThat(level.tileCount()).isGreaterThan(TINY_BLOCKS);
            assertThat(tiles(level).get(0).area()).isBetween(0.48, 0.55);
        });
    }

    @Test
    void sheetsCloserThanTheErrorShareNoTile() {
        Random random = new Random(0);
        double[] z =
                IntStream.range(0, 3000).mapToDouble(point -> 0.2 * (point % 2)).toArray();
        PointBlock sheets = new PointBlock(
                random.doubles(3000).toArray(), random.doubles(3000).toArray(), z);
        assertThat(tile(sheets, 0.5, new TileOptions(0, 1), SMALL_BLOCKS)
                        .levels()
                        .get(0)
                        .tileCount())
                .isEqualTo(2);
    }

    @Test
    void fewerTilesThanPartsAreRefused() {
        PointBlock ball = Shape.SPHERE.points(0, 1000);
        PointBlock beside =
                new PointBlock(Arrays.stream(ball.axis(0)).map(x -> x + 5).toArray(), ball.axis(1), ball.axis(2));
        PointBlock both = PointBlock.concat(List.of(ball, beside), 0);
        assertThatThrownBy(() -> tile(both, JobOptions.NO_ERROR, new TileOptions(1, 1), SMALL_BLOCKS))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("2 separate parts");
    }
}
