package org.starmesh.internal.kernel.noise;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.starmesh.internal.base.geometry.Box;
import org.starmesh.internal.base.geometry.PlaneFit;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.geometry.Ranking;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.neighbours.BallSearch;
import org.starmesh.internal.base.neighbours.KdTree;
import org.starmesh.internal.base.neighbours.NearestSet;
import org.starmesh.internal.base.neighbours.Neighbours;
import org.starmesh.internal.kernel.noise.NoiseField.NoiseLevel;

/**
 * Estimates the surface under a tree's points, and chooses a subset on which the stars will agree.
 *
 * <p>The points nearest to the surface are taken first. Each later one needs a clear ball around it, which grows with its
 * distance from the surface, so that what is left of the noise cannot fold a face. Foliage has no surface, and is thinned
 * evenly. Points that lie off the surface among many that lie on it are outliers.
 */
public final class Denoiser {
    /** In spacings: a smaller deviation tilts the faces by only a few degrees, and is not worth leaving points out for. */
    private static final double HARMLESS_NOISE = 0.056;

    /** The same if the points are moved, which costs hardly any of them. Less noise does not show in the shading. */
    private static final double HARMLESS_IF_MOVED = 0.032;

    /** In deviations of the noise: the least distance of two chosen points. */
    private static final double MIN_SPACING = 2;

    /** A point's clear ball, in its distances from the surface. Its edges then slope by 13 degrees at most. */
    private static final double CLEARANCE = 4.5;

    /** The same if the points are moved. It only keeps two of them from landing on one place. */
    private static final double CLEARANCE_IF_MOVED = 1.5;

    /** In deviations: the clear ball of a noisy point that no patch holds. It comes after nearly all that have one. */
    private static final double UNFITTED_SPACING = 3;

    /** In neighbourhood radii: the clear ball of a point in foliage. It leaves out about every second point. */
    private static final double FOLIAGE_SPACING = 0.5;

    /** A neighbourhood with a smaller {@link PlaneFit#thickness} is no foliage, but the ground or a roof beside it. */
    private static final double SURFACE_THICKNESS = 0.03;

    /** A point off the surface is an outlier if so many of its neighbours lie on the surface or are outliers. */
    private static final int OUTLIER_NEIGHBOURS = 12;

    /** In spacings of the surface nearby: it is one too if its neighbours lie this far out. A tree's lie within 5. */
    private static final double ISOLATION = 8;

    /** Each round reaches outliers that lie farther out. More would start to erode trees from below. */
    private static final int OUTLIER_ROUNDS = 3;

    /** Points on a lattice have equal offsets. Their hashes change their ranks by up to this share, to settle the order. */
    private static final double RANK_JITTER = 0.01;

    private final KdTree tree;
    private final NoiseField field;
    private final SurfaceEstimate surface;
    private final Focus focus;
    private final NearestSet nearest;
    private final PlaneFit plane = new PlaneFit();
    private final BitSet outliers = new BitSet();
    private final boolean[] chosen;

    /** The radius of each point's clear ball. */
    private final double[] balls;

    private boolean crowded;

    private Denoiser(KdTree tree, NoiseField field, Focus focus, SurfaceEstimate surface) {
        this.tree = tree;
        this.field = field;
        this.focus = focus;
        this.surface = surface;
        balls = new double[tree.size()];
        nearest = new NearestSet(tree, Neighbours.COUNT);
        chosen = new boolean[tree.size()];
    }

    /**
     * Null if the points are a clean surface everywhere.
     *
     * @param box where the results are needed; they mean nothing for the points outside it
     * @param moving whether the chosen points will be moved onto the surface, so that more of them can stay
     */
    public static @Nullable Denoiser of(KdTree tree, Box box, boolean moving) {
        NoiseField field = NoiseField.of(tree, moving ? HARMLESS_IF_MOVED : HARMLESS_NOISE);
        if (field == null) {
            return null;
        }
        Focus focus = Focus.on(box, tree, field);
        Denoiser denoiser = new Denoiser(tree, field, focus, SurfaceEstimate.of(tree, field, focus));
        denoiser.judgeUnfitted();
        denoiser.choose(moving ? CLEARANCE_IF_MOVED : CLEARANCE);
        return denoiser;
    }

    /** Finds the outliers and the foliage among the points that no patch holds. */
    private void judgeUnfitted() {
        IntArrayList suspects = new IntArrayList();
        IntArrayList neighbours = new IntArrayList();
        IntArrayList starts = IntArrayList.of(0);
        for (int point = 0; point < tree.size(); point++) {
            NoiseLevel level = field.at(point);
            if (surface.holds(point) || (level == null && !field.inFoliage(point)) || !focus.reaches(point, 0)) {
                continue;
            }
            int count = nearest.around(point, Neighbours.COUNT);
            plane.fit(tree.points(), point, nearest.found(), 0, count);
            boolean thick = plane.thickness() >= SURFACE_THICKNESS;
            balls[point] = thick && field.inFoliage(point) ? FOLIAGE_SPACING * nearest.radius() : 0;
            if (level != null) {
                outliers.set(point, thick && nearest.radius() > ISOLATION * level.spacing());
                suspects.add(point);
                neighbours.addElements(neighbours.size(), nearest.found(), 0, count);
                starts.add(neighbours.size());
            }
        }
        for (int round = 0; round < OUTLIER_ROUNDS; round++) {
            BitSet found = new BitSet();
            for (int i = 0; i < suspects.size(); i++) {
                int explained = 0;
                for (int at = starts.getInt(i); at < starts.getInt(i + 1); at++) {
                    int other = neighbours.getInt(at);
                    explained += surface.holds(other) || outliers.get(other) ? 1 : 0;
                }
                found.set(suspects.getInt(i), explained >= OUTLIER_NEIGHBOURS);
            }
            outliers.or(found);
        }
    }

    private void choose(double clearance) {
        LongArrayList queue = new LongArrayList(tree.size());
        for (int point = 0; point < tree.size(); point++) {
            if (outliers.get(point) || !focus.reaches(point, 0)) {
                continue;
            }
            double deviation = noise(point);
            double rank;
            if (surface.holds(point)) {
                double offset = surface.toSurface(point).length();
                balls[point] = Math.max(MIN_SPACING * deviation, clearance * offset);
                rank = offset / deviation;
            } else {
                balls[point] = Math.max(UNFITTED_SPACING * deviation, balls[point]);
                rank = UNFITTED_SPACING;
            }
            if (balls[point] == 0) {
                chosen[point] = true;
            } else {
                double tie = RANK_JITTER * PointHash.unit(PointHash.of(tree.points(), point));
                queue.add(Ranking.entry((float) (rank + tie * (1 + rank)), point));
            }
        }
        Ranking.sort(queue);
        BallSearch search = new BallSearch(tree);
        BallSearch.Visitor untilChosen = (other, square, limit) -> {
            crowded |= chosen[other];
            return crowded ? -1 : limit;
        };
        for (int i = 0; i < queue.size(); i++) {
            int point = Ranking.item(queue.getLong(i));
            crowded = false;
            search.search(point, Vec.ZERO, balls[point] * balls[point], untilChosen);
            chosen[point] = !crowded;
        }
    }

    public boolean isChosen(int point) {
        return chosen[point];
    }

    /** Whether the point lies apart from the surface beside it. Such a point is not chosen. */
    public boolean isOutlier(int point) {
        return outliers.get(point);
    }

    /** The standard deviation of the noise around a point, or 0 if it is harmless or there is no surface. */
    public double noise(int point) {
        return field.deviation(point);
    }

    /** The same in spacings of the points. */
    public double relativeNoise(int point) {
        NoiseLevel level = field.at(point);
        return level == null ? 0 : level.deviation() / level.spacing();
    }

    /** The way from a point to the estimated surface, or zero if there is none under it. */
    public Vec toSurface(int point) {
        return surface.toSurface(point);
    }
}
