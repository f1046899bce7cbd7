package org.starmesh.internal.pipeline;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.kernel.shapes.Shape;

/** Seeded clouds for the tests of the stages. */
public final class Clouds {
    private Clouds() {}

    public static PointBlock of(List<Vec> points) {
        return new PointBlock(
                points.stream().mapToDouble(Vec::x).toArray(),
                points.stream().mapToDouble(Vec::y).toArray(),
                points.stream().mapToDouble(Vec::z).toArray());
    }

    public static List<Vec> list(PointBlock points) {
        return IntStream.range(0, points.size())
                .mapToObj(point -> Vec.at(points, point))
                .toList();
    }

    static List<Vec> draw(long seed, int count, Function<Random, Vec> point) {
        Random random = new Random(seed);
        return Stream.generate(() -> point.apply(random)).limit(count).toList();
    }

    static Vec gaussian(Random random) {
        return new Vec(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
    }

    static List<Vec> sphere(long seed, int count) {
        return draw(seed, count, random -> gaussian(random).unit());
    }

    /** Gentle hills over a square, one point to a unit of area. */
    static List<Vec> field(long seed, int side) {
        return draw(seed, side * side, random -> {
            double x = side * random.nextDouble();
            double y = side * random.nextDouble();
            return new Vec(x, y, 50 + 2 * Math.sin(x / 9) * Math.cos(y / 11));
        });
    }

    /** A {@link #field} with noise of a quarter of the spacing. Every fifth point lies in a row of trees. */
    public static PointBlock rawScan(long seed, int count) {
        int side = (int) Math.sqrt(0.8 * count);
        Random noise = new Random(seed + 1);
        List<Vec> ground =
                moved(field(seed, side), place -> place.plus(gaussian(noise).times(0.25)));
        int trees = Math.max(1, side / 30);
        List<Vec> crowns = draw(seed + 2, count - ground.size(), random -> new Vec(
                        side * (random.nextInt(trees) + 0.5) / trees, side / 2.0, 70)
                .plus(gaussian(random).unit().times(12 * Math.cbrt(random.nextDouble()))));
        return of(join(ground, crowns));
    }

    static List<Vec> lattice(int columns, int rows, int layers) {
        return IntStream.range(0, columns * rows * layers)
                .mapToObj(i -> new Vec(i % columns, Math.floorDiv(i, columns) % rows, Math.floorDiv(i, columns * rows)))
                .toList();
    }

    static List<Vec> moebius(long seed, int count) {
        return draw(seed, count, random -> {
            double turn = 2 * Math.PI * random.nextDouble();
            double across = 1.2 * random.nextDouble() - 0.6;
            double radius = 2 + across * Math.cos(turn / 2);
            return new Vec(radius * Math.cos(turn), radius * Math.sin(turn), across * Math.sin(turn / 2));
        });
    }

    static List<Vec> join(List<Vec> first, List<Vec> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    static List<Vec> moved(List<Vec> points, UnaryOperator<Vec> move) {
        return points.stream().map(move).toList();
    }

    public static int genus(Shape shape) {
        return shape == Shape.KNOT || shape == Shape.TORUS ? 1 : 0;
    }

    /** The loops of open edges in the right mesh. */
    public static int holes(Shape shape) {
        return shape == Shape.TERRAIN ? 1 : 0;
    }
}
