package org.starmesh.internal.pipeline.simplify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.points.LeftOut;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.base.points.PointSchema;
import org.starmesh.internal.flow.LocalShards;
import org.starmesh.internal.kernel.check.MeshCheck;
import org.starmesh.internal.kernel.shapes.Shape;
import org.starmesh.internal.pipeline.Clouds;
import org.starmesh.internal.pipeline.Mesher;
import org.starmesh.internal.pipeline.model.Detail;
import org.starmesh.internal.pipeline.model.JobOptions;
import org.starmesh.internal.pipeline.model.Meshed;
import org.starmesh.internal.pipeline.reduce.Whole;

class SimplifyTest {
    private static final Detail USUAL = Detail.FULL.withRho(0.98);
    private static final JobOptions SIMPLIFY = JobOptions.DEFAULTS.withDetail(USUAL);

    @ParameterizedTest
    @EnumSource(names = {"KNOT", "SPHERE", "TORUS", "TERRAIN"})
    void aShapeKeepsItsTopologyWithFarFewerVertices(Shape shape) {
        Whole mesh = mesh(shape.points(1, 40_000), shape.schema(), SIMPLIFY);
        assertThat(List.of(
                        mesh.summary().parts(),
                        mesh.summary().holes(),
                        mesh.summary().genus()))
                .containsExactly(1L, (long) Clouds.holes(shape), (long) Clouds.genus(shape));
        assertThat(mesh.vertices().size()).isLessThan(10_000);
        assertThat(mesh.summary().leftOut().get(LeftOut.SIMPLIFIED)).isGreaterThan(30_000);
    }

    @Test
    void everyPointOfASphereHasAVertexWithinTheAngleThatRhoAllows() {
        PointBlock points = Shape.SPHERE.points(2, 20_000);
        for (double rho : new double[] {0.98, 0.995}) {
            List<Vec> vertices = places(mesh(points, USUAL.withRho(rho))).toList();
            double worst = places(points)
                    .mapToDouble(point ->
                            vertices.stream().mapToDouble(point::dot).max().orElseThrow())
                    .min()
                    .orElseThrow();
            // Radii are measured at some points only, and only some points may be kept.
            assertThat(Math.acos(worst) / Math.acos(rho)).isBetween(0.9, 1.5);
        }
    }

    @Test
    void creasesAndOutlinesKeepTheirPointsAndFlatGroundDoesNot() {
        PointBlock roof = block(IntStream.range(0, 161 * 161)
                .mapToObj(i -> new Vec(i % 161, i / 161 - 80, Math.abs(i / 161 - 80) * 0.75)));
        Whole mesh = mesh(roof, USUAL);
        assertThat(count(mesh, place -> place.y() == 0)).isEqualTo(161);
        assertThat(count(mesh, place -> place.x() == 0)).isEqualTo(161);
        assertThat(count(mesh, place -> Math.abs(place.x() - 80) < 50 && Math.abs(place.y() - 40) < 20))
                .isLessThan(4000 / 50);
        assertThat(MeshCheck.area(mesh.vertices(), mesh.corners())).isCloseTo(160 * 200, withinPercentage(0.1));
    }

    @Test
    void theTwoSheetsOfAThinWallStayApart() {
        PointBlock wall = block(Stream.concat(
                places(Shape.SPHERE.points(3, 20_000)),
                places(Shape.SPHERE.points(4, 16_000)).map(place -> place.times(0.88))));
        Whole mesh = mesh(wall, USUAL);
        assertThat(List.of(
                        mesh.summary().parts(),
                        mesh.summary().holes(),
                        mesh.summary().genus()))
                .containsExactly(2L, 0L, 0L);
        assertThat(mesh.vertices().size()).isBetween(2000, 18_000);
    }

    @Test
    void aLongestEdgeHoldsTheThinningBackAndOpensNoHole() {
        PointBlock points = Shape.SPHERE.points(9, 20_000);
        JobOptions options = SIMPLIFY.with(JobOptions.MAX_EDGE, 0.15);
        Whole mesh = mesh(points, Shape.SPHERE.schema(), options);
        assertThat(mesh.summary().holes()).isZero();
        assertThat(mesh.vertices().size()).isBetween(1000, 5000);
    }

    @Test
    void noRhoIsSoLowThatASmallPartVanishes() {
        PointBlock balls = block(IntStream.range(0, 12).boxed().flatMap(ball -> places(Shape.SPHERE.points(ball, 2500))
                .map(moved(4.0 * ball))));
        Whole mesh = mesh(balls, USUAL.withRho(0.01));
        assertThat(mesh.summary().parts()).isEqualTo(12);
        assertThat(mesh.summary().holes()).isZero();
    }

    @Test
    void neitherCellsNorRowOrderShowInTheKeptPoints() {
        PointBlock points = Shape.TERRAIN.points(5, 30_000).bare();
        PointBlock reversed = points.select(IntStream.range(0, points.size())
                .map(point -> points.size() - 1 - point)
                .toArray());
        JobOptions refine = JobOptions.DEFAULTS.withDetail(USUAL.refined(0.8, 0.5));
        assertThat(vertexSet(mesh(reversed, PointSchema.bare(true), refine.withCellPoints(4000))))
                .isEqualTo(vertexSet(mesh(points, PointSchema.bare(true), refine)));
    }

    @Test
    void refiningOnlyPutsPointsBackAndWidensTheAngles() {
        PointBlock points = Shape.KNOT.points(6, 30_000);
        Whole plain = mesh(points, USUAL);
        Whole refined = mesh(points, USUAL.refined(0.8, 0.5));
        assertThat(vertexSet(refined).containsAll(vertexSet(plain))).isTrue();
        assertThat(refined.vertices().size()).isLessThan(2 * plain.vertices().size());
        assertThat(shareUnder(refined, 25)).isLessThan(0.05);
        assertThat(shareUnder(refined, 35)).isLessThan(shareUnder(plain, 35));
        assertThat(vertexSet(mesh(points, USUAL.refined(1000, 0)))).isEqualTo(vertexSet(plain));
    }

    @Test
    void theSizeRatioAloneBreaksTrianglesWhereTheRadiiChangeFast() {
        PointBlock points = Shape.CUBE.points(7, 20_000);
        int plain = mesh(points, USUAL).vertices().size();
        assertThat(mesh(points, USUAL.refined(1000, 0.8)).vertices().size()).isGreaterThan(plain * 21 / 20);
    }

    @Test
    void aBrushChangesItsOwnSideOfASphereAlone() {
        PointBlock points = Shape.SPHERE.points(8, 20_000);
        Vec top = new Vec(0, 0, 1);
        Whole plain = mesh(points, USUAL);
        Whole finer = mesh(points, USUAL.brushed(new Detail.Brush(top, 0.8, 0.9999)));
        assertThat(count(finer, place -> place.z() > 0.95)).isGreaterThan(3 * count(plain, place -> place.z() > 0.95));
        assertThat(count(finer, place -> place.z() < -0.3)).isEqualTo(count(plain, place -> place.z() < -0.3));

        Whole coarser = mesh(points, Detail.FULL.brushed(new Detail.Brush(top, 0.8, 0.98)));
        assertThat(count(coarser, place -> place.z() > 0.95)).isLessThan(50);
        assertThat(count(coarser, place -> place.z() < 0))
                .isEqualTo(places(points).filter(place -> place.z() < 0).count());
    }

    private static Whole mesh(PointBlock points, Detail detail) {
        return mesh(points, PointSchema.bare(true), JobOptions.DEFAULTS.withDetail(detail));
    }

    /** Each mesh is valid, and accounts for every point. */
    private static Whole mesh(PointBlock points, PointSchema schema, JobOptions options) {
        try (Meshed meshed = Mesher.run(new LocalShards<>(List.of(points)), schema, options, stage -> {})) {
            Whole whole = Whole.of(meshed.summary(), meshed.parts());
            whole.checkAgainst(meshed.summary());
            return whole;
        }
    }

    private static double shareUnder(Whole mesh, int degrees) {
        return (double) Arrays.stream(mesh.summary().smallestAngles(), 0, degrees / 5)
                        .sum()
                / mesh.summary().faces();
    }

    private static UnaryOperator<Vec> moved(double x) {
        return place -> place.plus(new Vec(x, 0, 0));
    }

    private static long count(Whole mesh, Predicate<Vec> where) {
        return places(mesh).filter(where).count();
    }

    private static Set<Vec> vertexSet(Whole mesh) {
        return places(mesh).collect(Collectors.toSet());
    }

    private static Stream<Vec> places(Whole mesh) {
        return places(mesh.vertices());
    }

    private static Stream<Vec> places(PointBlock points) {
        return IntStream.range(0, points.size()).mapToObj(point -> Vec.at(points, point));
    }

    private static PointBlock block(Stream<Vec> places) {
        return Clouds.of(places.toList());
    }
}
