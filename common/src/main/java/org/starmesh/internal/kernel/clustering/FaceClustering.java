package org.starmesh.internal.kernel.clustering;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.starmesh.internal.base.mesh.UnionFind;

/** Merges neighbouring clusters, the flattest pair first. Only neighbours merge, so no cluster spans two sheets. */
final class FaceClustering {
    /**
     * A link whose cost has risen by less than this factor since it was queued is merged at once, which saves queueing.
     */
    private static final double MAX_COST_RISE = 1.05;

    private final Moments[] moments;
    private final UnionFind sets;
    private long[] links;
    private int count;

    private record MergeCandidate(double cost, int first, int second) {}

    /** Each {@linkplain #link link} joins two of the clusters. */
    FaceClustering(List<Moments> moments, long[] links) {
        this.moments = moments.toArray(Moments[]::new);
        this.links = links;
        count = moments.size();
        sets = new UnionFind(count);
    }

    static long link(int first, int second) {
        return (long) Math.min(first, second) << Integer.SIZE | Math.max(first, second);
    }

    /** Merges while that costs at most {@code limit}, and there are more than {@code fewest}. Returns the cost of each merge. */
    double[] merge(double limit, long fewest) {
        DoubleArrayList costs = new DoubleArrayList();
        // A merge may also lower a cost that was over the limit, so the links are queued again until none is taken.
        for (int before = -1; before != count && count > fewest; ) {
            before = count;
            links = linksOfRoots();
            PriorityQueue<MergeCandidate> queue = new PriorityQueue<>(Comparator.comparingDouble(MergeCandidate::cost)
                    .thenComparingInt(MergeCandidate::first)
                    .thenComparingInt(MergeCandidate::second));
            Arrays.stream(links)
                    .mapToObj(link -> candidate((int) (link >> Integer.SIZE), (int) link))
                    .filter(candidate -> candidate.cost <= limit)
                    .forEach(queue::add);
            while (!queue.isEmpty() && count > fewest) {
                MergeCandidate queued = queue.remove();
                if (sets.root(queued.first) == sets.root(queued.second)) {
                    continue;
                }
                MergeCandidate now = candidate(sets.root(queued.first), sets.root(queued.second));
                if (now.cost <= Math.min(limit, MAX_COST_RISE * queued.cost)) {
                    moments[now.first] = moments[now.first].plus(moments[now.second]);
                    sets.join(now.first, now.second, false);
                    count--;
                    costs.add(now.cost);
                } else if (now.cost <= limit) {
                    queue.add(now);
                }
            }
        }
        return costs.toDoubleArray();
    }

    private MergeCandidate candidate(int first, int second) {
        return new MergeCandidate(
                moments[first].cost(moments[second]), Math.min(first, second), Math.max(first, second));
    }

    private long[] linksOfRoots() {
        return Arrays.stream(links)
                .map(link -> link(sets.root((int) (link >> Integer.SIZE)), sets.root((int) link)))
                .filter(link -> (int) (link >> Integer.SIZE) != (int) link)
                .sorted()
                .distinct()
                .toArray();
    }

    /**
     * The merged clusters, the largest in area first.
     *
     * @param numbers for each cluster at the start, the merged one that it lies in
     */
    record Merged(List<Moments> moments, int[] numbers) {}

    Merged merged() {
        int[] roots = IntStream.range(0, moments.length)
                .filter(cluster -> sets.root(cluster) == cluster)
                .toArray();
        IntArrays.stableSort(roots, (a, b) -> Double.compare(moments[b].area(), moments[a].area()));
        int[] numbers = new int[moments.length];
        for (int number = 0; number < roots.length; number++) {
            numbers[roots[number]] = number;
        }
        Arrays.setAll(numbers, cluster -> numbers[sets.root(cluster)]);
        return new Merged(Arrays.stream(roots).mapToObj(root -> moments[root]).toList(), numbers);
    }
}
