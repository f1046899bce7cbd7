package org.starmesh.internal.noise;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.starmesh.internal.geometry.PlaneFit;
import org.starmesh.internal.geometry.PointHash;
import org.starmesh.internal.geometry.QuadricFit;
import org.starmesh.internal.geometry.QuadricFit.Quadric;
import org.starmesh.internal.geometry.T;
import org.starmesh.internal.neighbours.KdTree;
import org.starmesh.internal.neighbours.Nearest;
import org.starmesh.internal.neighbours.Neighbours;
import org.starmesh.internal.points.PointBlock;

/**
 * How noisy the points are from place to place, measured at one point in sixteen, the <em>probes</em>.
 *
 * <p>Three things tell noise from shape. The deviation is taken from a curved surface, so curvature does not count. It
 * is taken at the smallest size at which the points look flat: noise flattens as the neighbourhood grows, while a crease
 * or a bush does not. And it must hold at most of the probes around, so a line of detail across clean ground is kept.
 */
final class NoiseField {
    private static final int PROBE_BITS = 4;
    private static final int MOST_NEIGHBOURS = T.i("noiseK", 128);
    private static final int SURFACE_NEIGHBOURS = 48;
    private static final int JURY = T.i("jury", 12);
    private static final double QUANTILE = T.d("quantile", 0.4);

    /** A neighbourhood shows its noise once its {@link PlaneFit#thickness} is under this. */
    private static final double FLAT = T.d("noiseFlat", 0.15);

    /** In reaches: a smaller deviation tilts no triangle by much. */
    private static final double HARMLESS = T.d("harmless", 0.015);

    private final PointBlock points;
    private final Nearest nearest;
    private final PlaneFit plane = new PlaneFit();
    private final QuadricFit quadric = new QuadricFit();
    private final PointBlock probes;
    private final Nearest nearestProbes;
    private final double[] deviations;
    private final @Nullable Quadric[] surfaces;
    private boolean noisy;

    NoiseField(KdTree tree) {
        points = tree.points();
        nearest = new Nearest(tree, MOST_NEIGHBOURS);
        int[] drawn = IntStream.range(0, tree.size())
                .filter(point -> Long.numberOfTrailingZeros(PointHash.of(points, point)) >= PROBE_BITS)
                .toArray();
        KdTree probeTree = new KdTree(points.select(drawn));
        probes = probeTree.points();
        nearestProbes = new Nearest(probeTree, JURY);
        deviations = new double[drawn.length];
        surfaces = new Quadric[drawn.length];
        if (drawn.length < JURY) {
            return;
        }
        double[] measured = new double[drawn.length];
        int[] sizes = new int[drawn.length];
        for (int probe = 0; probe < drawn.length; probe++) {
            sizes[probe] = flatten(drawn[probeTree.source(probe)]);
            measured[probe] = sizes[probe] == 0 ? 0 : deviation(drawn[probeTree.source(probe)], sizes[probe]);
        }
        if (Arrays.stream(measured).anyMatch(deviation -> deviation > 0)) {
            for (int probe = 0; probe < drawn.length; probe++) {
                judge(probe, drawn[probeTree.source(probe)], measured, sizes[probe]);
            }
        }
    }

    /** Fits the plane to the fewest neighbours that look flat, and returns their number, or 0 if none do. */
    private int flatten(int point) {
        for (int wanted = Neighbours.COUNT; wanted <= MOST_NEIGHBOURS; wanted *= 2) {
            int count = nearest.around(point, wanted);
            plane.fit(points, point, nearest.found(), 0, count);
            if (count == wanted && !plane.linear() && plane.thickness() < FLAT) {
                return count;
            }
        }
        return 0;
    }

    private double deviation(int point, int count) {
        double harmless = HARMLESS * nearest.radius() * Math.sqrt((double) Neighbours.COUNT / count);
        // A disc's deviation along its plane is half its radius, and the curved surface fits better than the plane.
        if (Math.sqrt(plane.thickness()) * nearest.radius() / 2 < harmless) {
            return 0;
        }
        double deviation = fit(point, count).deviation();
        return deviation > harmless ? deviation : 0;
    }

    private Quadric fit(int point, int count) {
        return quadric.fit(points, point, nearest.found(), count, plane.normal(), nearest.radius());
    }

    private void judge(int probe, int point, double[] measured, int size) {
        double[] around = new double[nearestProbes.near(probes, probe, JURY)];
        Arrays.setAll(around, i -> measured[nearestProbes.found()[i]]);
        Arrays.sort(around);
        deviations[probe] = around[(int) (QUANTILE * around.length)];
        if (deviations[probe] > 0) {
            int count = nearest.around(point, Math.max(size, SURFACE_NEIGHBOURS));
            plane.fit(points, point, nearest.found(), 0, count);
            surfaces[probe] = fit(point, count);
            noisy = true;
        }
    }

    /** Whether there is noise anywhere. */
    boolean isNoisy() {
        return noisy;
    }

    /** The probe that speaks for a point. There must be noise somewhere. */
    int probeOf(int point) {
        nearestProbes.near(points, point, 1);
        return nearestProbes.found()[0];
    }

    /** The standard deviation of the noise at a probe, or 0 if it is harmless. */
    double deviation(int probe) {
        return deviations[probe];
    }

    /** How far a point lies off the surface that was fitted at a probe. */
    double offset(int probe, int point) {
        Quadric surface = surfaces[probe];
        return surface == null ? 0 : surface.distance(points, point);
    }
}
