package org.starmesh.internal.kernel.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.neighbours.KdTree;
import org.starmesh.internal.base.neighbours.Nearest;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.kernel.noise.NoiseMeter.NoiseSample;
import org.starmesh.internal.kernel.noise.NoiseMeter.Verdict;

/**
 * How noisy the points are from place to place, and where they are foliage. A few of the points are <em>probes</em>. Each
 * probe takes a sample, and then pools the samples around it. Every other point goes by its nearest probe.
 */
final class NoiseField {
    /** One point in 64 is a probe: those whose hash ends in so many zero bits. */
    private static final int PROBE_BITS = 6;

    /** So many samples cover a disc with a radius of 18 spacings. */
    private static final int SAMPLES_PER_ESTIMATE = 16;

    /** The samples of an estimate are sought among so many nearest probes. */
    private static final int PROBES_SEARCHED = 48;

    /** How far a sample counts, in its own spacings. It must be less than a halo. */
    private static final double RANGE_IN_SPACINGS = 22;

    /** The same in the radii of its neighbourhood, which is farther in heavy noise. */
    private static final double RANGE_IN_RADII = 2.5;

    /** How far an estimate stands in for probes that have none, in the radii of its flat neighbourhood. */
    private static final double SPREAD_IN_RADII = 3;

    /** With fewer noisy samples nearby there is no estimate. */
    private static final int MIN_NOISY_SAMPLES = 5;

    /**
     * In spacings. The detail of a coarse model can pass for less noise than this. Greater noise counts even if most
     * samples are clean, as they are where rounded coordinates form terraces.
     */
    private static final double STRONG_NOISE = 0.13;

    /** Weaker noise counts if it shows in this share of the clear samples. */
    private static final double WEAK_NOISE_SHARE = 0.6;

    /** Unclear samples count as noise if so many of an estimate's show strong noise, as on a noisy thin wall. */
    private static final int MIN_UNCLEAR_SAMPLES = 12;

    /** A sample that needed over this many times the usual points to look flat took a thin wall for one noisy sheet. */
    private static final int MAX_SIZE_RATIO = 8;

    /** Even where a thin wall is sampled most sparsely, one in five of its samples sees a single side. */
    private static final int MIN_CLEAN_SAMPLES = 3;

    /**
     * A probe lies in foliage if so many of all searched probes find a volume. The fingers or the ears of a coarse model
     * fill a volume too, but at fewer probes.
     */
    private static final int MIN_VOLUMES = 14;

    /** And if so many of the nearest do, which keeps the ground beside a tree out of it. */
    private static final int MIN_NEAR_VOLUMES = 4;

    private final int[] nearestProbes;
    private final @Nullable NoiseLevel[] levels;
    private final double[] deviations;
    private final BitSet foliage;

    /**
     * The noise at one place. Lengths are in the input's unit.
     *
     * @param deviation the standard deviation across the surface
     * @param spacing the root of the area for each point
     * @param flatNeighbours how many neighbours it takes to look flat
     */
    record NoiseLevel(double deviation, double spacing, int flatNeighbours) {}

    private NoiseField(int[] nearestProbes, @Nullable NoiseLevel[] levels, BitSet foliage) {
        this.nearestProbes = nearestProbes;
        this.levels = levels;
        this.foliage = foliage;
        deviations = Arrays.stream(levels)
                .mapToDouble(level -> level == null ? 0 : level.deviation)
                .toArray();
    }

    /** The field of a tree's points, or null if they are a surface with under so many spacings of noise everywhere. */
    static @Nullable NoiseField of(KdTree tree, double harmlessNoise) {
        PointBlock points = tree.points();
        int[] drawn = IntStream.range(0, points.size())
                .filter(point -> Long.numberOfTrailingZeros(PointHash.of(points, point)) >= PROBE_BITS)
                .toArray();
        KdTree probes = new KdTree(points.select(drawn));
        NoiseMeter meter = new NoiseMeter(tree, harmlessNoise);
        NoiseSample[] samples = new NoiseSample[drawn.length];
        Arrays.setAll(samples, probe -> meter.measure(drawn[probes.source(probe)]));

        Nearest nearest = new Nearest(probes, PROBES_SEARCHED);
        @Nullable NoiseLevel[] levels = new NoiseLevel[drawn.length];
        BitSet foliage = new BitSet();
        for (int probe = 0; probe < levels.length; probe++) {
            List<NoiseSample> near = samplesNear(nearest, probes.points(), probe, SAMPLES_PER_ESTIMATE, samples);
            if (!near.stream().allMatch(NoiseField::isDecided)) {
                near = samplesNear(nearest, probes.points(), probe, PROBES_SEARCHED, samples);
            }
            levels[probe] = pool(near);
            foliage.set(probe, isFoliage(near));
        }
        if (foliage.isEmpty() && Arrays.stream(levels).allMatch(level -> level == null)) {
            return null;
        }
        int[] nearestProbes = NearestProbes.of(tree, probes);
        return new NoiseField(nearestProbes, spread(levels, samples, nearest, probes.points()), foliage);
    }

    /** The samples of the nearest probes, nearest first, without the flat ones that are out of range. */
    private static List<NoiseSample> samplesNear(
            Nearest nearest, PointBlock probes, int probe, int searched, NoiseSample[] samples) {
        List<NoiseSample> near = new ArrayList<>();
        int count = nearest.near(probes, probe, searched);
        for (int i = 0; i < count; i++) {
            NoiseSample sample = samples[nearest.found()[i]];
            double range = Math.max(RANGE_IN_SPACINGS * sample.spacing(), RANGE_IN_RADII * sample.radius());
            if (range == 0 || nearest.distance(i) < range) {
                near.add(sample);
            }
        }
        return near;
    }

    private static boolean isDecided(NoiseSample sample) {
        return sample.verdict() == Verdict.CLEAN || sample.verdict() == Verdict.NOISY;
    }

    private static boolean isFoliage(List<NoiseSample> near) {
        return volumes(near, PROBES_SEARCHED) >= MIN_VOLUMES && volumes(near, SAMPLES_PER_ESTIMATE) >= MIN_NEAR_VOLUMES;
    }

    private static long volumes(List<NoiseSample> near, int first) {
        return near.stream()
                .limit(first)
                .filter(sample -> sample.verdict() == Verdict.VOLUME)
                .count();
    }

    private static @Nullable NoiseLevel pool(List<NoiseSample> near) {
        double widest = MAX_SIZE_RATIO * usualSize(near);
        List<NoiseSample> decided = near.stream()
                .filter(sample -> isDecided(sample) && sample.neighbours() <= widest)
                .limit(SAMPLES_PER_ESTIMATE)
                .toList();
        List<NoiseSample> noisy = decided.stream()
                .filter(sample -> sample.verdict() == Verdict.NOISY)
                .toList();
        if (noisy.size() >= MIN_NOISY_SAMPLES) {
            NoiseLevel level = levelOf(noisy);
            if (noisy.size() >= WEAK_NOISE_SHARE * decided.size() || level.deviation > STRONG_NOISE * level.spacing) {
                return level;
            }
        }
        List<NoiseSample> strong = near.stream()
                .limit(SAMPLES_PER_ESTIMATE)
                .filter(sample -> sample.deviation() > STRONG_NOISE * sample.spacing())
                .toList();
        return strong.size() >= MIN_UNCLEAR_SAMPLES ? levelOf(strong) : null;
    }

    /** How many points it usually takes to look flat. Heavy noise never looks clean, so a few clean samples settle that. */
    private static double usualSize(List<NoiseSample> near) {
        List<NoiseSample> flat = near.stream()
                .filter(sample -> sample.neighbours() > 0)
                .limit(SAMPLES_PER_ESTIMATE)
                .toList();
        List<NoiseSample> clean = flat.stream()
                .filter(sample -> sample.verdict() == Verdict.CLEAN)
                .toList();
        return flat.isEmpty() ? 0 : median(clean.size() >= MIN_CLEAN_SAMPLES ? clean : flat, NoiseSample::neighbours);
    }

    private static NoiseLevel levelOf(List<NoiseSample> samples) {
        return new NoiseLevel(
                rounded(median(samples, NoiseSample::deviation)), rounded(median(samples, NoiseSample::spacing)), (int)
                        median(samples, NoiseSample::neighbours));
    }

    /**
     * Keeps three binary digits, which changes a length by an eighth at most. A cell may see the farthest samples of an
     * estimate differently from its neighbour, and they then still nearly always agree.
     */
    private static double rounded(double length) {
        int exponent = Math.getExponent(length) - 2;
        return Math.scalb(Math.rint(Math.scalb(length, -exponent)), exponent);
    }

    private static double median(List<NoiseSample> samples, ToDoubleFunction<NoiseSample> value) {
        double[] values = samples.stream().mapToDouble(value).sorted().toArray();
        return values[values.length / 2];
    }

    /**
     * In heavy noise, no wide neighbourhood near a corner or a detail looks flat. A probe that is not clean and has no
     * estimate takes the nearest one that is in range.
     */
    private static @Nullable NoiseLevel[] spread(
            @Nullable NoiseLevel[] levels, NoiseSample[] samples, Nearest nearest, PointBlock probes) {
        @Nullable NoiseLevel[] spread = levels.clone();
        for (int probe = 0; probe < levels.length; probe++) {
            if (levels[probe] != null || samples[probe].verdict() == Verdict.CLEAN) {
                continue;
            }
            int count = nearest.near(probes, probe, PROBES_SEARCHED);
            for (int i = 0; i < count && spread[probe] == null; i++) {
                NoiseLevel level = levels[nearest.found()[i]];
                if (level != null
                        && nearest.distance(i)
                                < SPREAD_IN_RADII * level.spacing * Math.sqrt(level.flatNeighbours / Math.PI)) {
                    spread[probe] = level;
                }
            }
        }
        return spread;
    }

    /** The noise at a point of the tree, or null if it is harmless or there is no surface. */
    @Nullable
    NoiseLevel at(int point) {
        return levels[nearestProbes[point]];
    }

    /** The deviation of the noise at a point of the tree, or 0 if it is harmless or there is no surface. */
    double deviation(int point) {
        return deviations[nearestProbes[point]];
    }

    /** Whether most points around this one fill a volume. */
    boolean inFoliage(int point) {
        return foliage.get(nearestProbes[point]);
    }
}
