package org.starmesh.internal.kernel.clustering;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Some of the clusters of a mesh, linked by the edges that two of them list. */
public final class ClusterGraph {
    private final List<Cluster> clusters;
    private final LongArrayList links = new LongArrayList();

    /** The edge of each link. */
    private final LongArrayList linkEdges = new LongArrayList();

    /** The cluster of each edge whose other side is not here. */
    private final Long2IntOpenHashMap unmatched = new Long2IntOpenHashMap();

    private ClusterGraph(List<Cluster> clusters) {
        this.clusters = clusters;
    }

    /** Merges the flattest pairs first, up to a cost and at most so many times. The order of the list does not matter. */
    public static List<Cluster> merge(List<Cluster> clusters, double limit, long merges) {
        ClusterGraph graph = of(clusters);
        FaceClustering clustering = graph.clustering();
        clustering.merge(limit, clusters.size() - merges);
        return graph.clustersOf(clustering.merged());
    }

    /** For each of the first merges that {@link #merge} would make without a limit, the greatest cost up to it. */
    public static double[] costs(List<Cluster> clusters, long merges) {
        double[] costs = of(clusters).clustering().merge(Double.POSITIVE_INFINITY, clusters.size() - merges);
        Arrays.parallelPrefix(costs, Math::max);
        return costs;
    }

    private static ClusterGraph of(List<Cluster> clusters) {
        ClusterGraph graph = new ClusterGraph(
                clusters.stream().sorted(Comparator.comparingLong(Cluster::id)).toList());
        for (int node = 0; node < clusters.size(); node++) {
            graph.match(node, graph.clusters.get(node).openEdges());
            graph.match(node, graph.clusters.get(node).innerEdges());
        }
        return graph;
    }

    private void match(int node, long[] edges) {
        for (long edge : edges) {
            if (unmatched.containsKey(edge)) {
                links.add(FaceClustering.link(node, unmatched.remove(edge)));
                linkEdges.add(edge);
            } else {
                unmatched.put(edge, node);
            }
        }
    }

    private FaceClustering clustering() {
        return new FaceClustering(clusters.stream().map(Cluster::moments).toList(), links.toLongArray());
    }

    /** Each pair of neighbours keeps one of its edges. */
    private List<Cluster> clustersOf(FaceClustering.Merged merged) {
        int count = merged.moments().size();
        List<LongArrayList> members = lists(count);
        List<LongArrayList> open = lists(count);
        List<LongArrayList> inner = lists(count);
        for (int node = 0; node < clusters.size(); node++) {
            Cluster cluster = clusters.get(node);
            int number = merged.numbers()[node];
            members.get(number).addAll(LongArrayList.wrap(cluster.members()));
            addUnmatched(cluster.openEdges(), open.get(number));
            addUnmatched(cluster.innerEdges(), inner.get(number));
        }
        LongOpenHashSet linked = new LongOpenHashSet();
        for (int link = 0; link < links.size(); link++) {
            int first = merged.numbers()[(int) (links.getLong(link) >> Integer.SIZE)];
            int second = merged.numbers()[(int) links.getLong(link)];
            if (first != second && linked.add(FaceClustering.link(first, second))) {
                inner.get(first).add(linkEdges.getLong(link));
                inner.get(second).add(linkEdges.getLong(link));
            }
        }
        return IntStream.range(0, count)
                .mapToObj(number -> new Cluster(
                        merged.moments().get(number),
                        members.get(number).toLongArray(),
                        open.get(number).toLongArray(),
                        inner.get(number).toLongArray()))
                .toList();
    }

    private void addUnmatched(long[] edges, LongArrayList to) {
        for (long edge : edges) {
            if (unmatched.containsKey(edge)) {
                to.add(edge);
            }
        }
    }

    private static List<LongArrayList> lists(int count) {
        return Stream.generate(() -> new LongArrayList(0)).limit(count).toList();
    }
}
