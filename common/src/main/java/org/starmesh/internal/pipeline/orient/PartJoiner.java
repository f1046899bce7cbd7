package org.starmesh.internal.pipeline.orient;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.starmesh.internal.base.mesh.UnionFind;
import org.starmesh.internal.flow.Task;
import org.starmesh.internal.kernel.winding.PatchLink;
import org.starmesh.internal.pipeline.grid.Cell;

/**
 * Joins the patches of some regions, as far as that does not depend on what lies outside them. It sees no face. What it
 * hands up follows the length of their common border, not their area.
 */
final class PartJoiner {
    private final LongArrayList ids = new LongArrayList();
    private final List<FacingSums> patches = new ArrayList<>();
    private final List<PatchLink> links = new ArrayList<>();
    private final List<Subregion> subregions = new ArrayList<>();

    /** The ends whose other end has not come. */
    private final Map<PatchLink, PatchGraph.Port> ports = new LinkedHashMap<>();

    /** For the seams inside the region, the link between places in {@link #patches}. */
    private final Map<PatchLink, PatchLink> seams = new LinkedHashMap<>();

    /** A region of the level below, and the places that its patches got. */
    private record Subregion(int region, int firstCell, int start, int end) implements Serializable {}

    /**
     * How the patches were joined into groups. The groups that go up the tree come first, and the whole parts after them.
     *
     * @param rest the groups that go up
     * @param ids of all groups
     * @param sums of all groups
     * @param groups for each patch
     * @param turned the patches that were turned over to join their group
     * @param broken the links across seams that contradict that
     */
    record JoinedRegion(
            PatchGraph rest,
            List<Subregion> subregions,
            long[] ids,
            List<FacingSums> sums,
            int[] groups,
            BitSet turned,
            List<PatchLink> broken)
            implements Serializable {

        /** Takes the decision on the rest, and tells each region of the level below about its patches. */
        void handDown(PartDecision above, Task.Outbox<PartDecision> outbox) {
            List<PartDecision.JudgedPart> parts = new ArrayList<>(above.parts());
            for (int group = parts.size(); group < ids.length; group++) {
                parts.add(PartDecision.JudgedPart.of(ids[group], sums.get(group), above.rule()));
            }
            List<PatchLink> left = new ArrayList<>(broken);
            left.addAll(above.broken());
            for (int i = subregions.size() - 1; i >= 0; i--) {
                Subregion below = subregions.get(i);
                List<PartDecision.JudgedPart> own = new ArrayList<>();
                BitSet over = turned.get(below.start, below.end);
                for (int patch = below.start; patch < below.end; patch++) {
                    own.add(parts.get(groups[patch]));
                    if (above.turned().get(groups[patch])) {
                        over.flip(patch - below.start);
                    }
                }
                List<PatchLink> inside = left.stream()
                        .filter(seam -> Cell.owner(seam.second()) >= below.firstCell)
                        .toList();
                left.removeIf(seam -> Cell.owner(seam.second()) >= below.firstCell);
                outbox.post(below.region, new PartDecision(own, over, inside, above.rule()));
            }
        }
    }

    private PartJoiner() {}

    /** Takes the graphs of the regions that make up this one, in order. A {@code view} can outweigh the edges. */
    static JoinedRegion join(int region, List<PatchGraph> graphs, View view) {
        PartJoiner joiner = new PartJoiner();
        graphs.forEach(joiner::add);
        joiner.links.sort(Comparator.comparingDouble(PatchLink::penalty));
        BitSet shared = new BitSet();
        joiner.ports.values().forEach(port -> shared.set(port.patch()));
        return joiner.grouped(region, graphs, WindingVote.decide(joiner.patches, joiner.links, shared, view));
    }

    private void add(PatchGraph graph) {
        int start = ids.size();
        ids.addElements(start, graph.ids());
        patches.addAll(graph.sums());
        subregions.add(new Subregion(graph.region(), graph.firstCell(), start, ids.size()));
        for (PatchGraph.Port port : graph.ports()) {
            PatchLink seam = port.seam();
            PatchGraph.Port other = ports.remove(seam);
            if (other == null) {
                ports.put(seam, new PatchGraph.Port(seam, start + port.patch(), port.turned()));
            } else {
                boolean opposed = seam.opposed() ^ port.turned() ^ other.turned();
                PatchLink link = new PatchLink(other.patch(), start + port.patch(), opposed, 0, 0);
                seams.put(seam, link);
                links.add(link);
            }
        }
        graph.links().forEach(link -> links.add(link.renamed(patch -> start + patch)));
    }

    private JoinedRegion grouped(int region, List<PatchGraph> graphs, WindingVote vote) {
        UnionFind sets = vote.sets();
        IntArrayList roots = new IntArrayList();
        int[] all = IntStream.range(0, ids.size())
                .filter(patch -> sets.root(patch) == patch)
                .toArray();
        Arrays.stream(all).filter(vote::isUndecided).forEach(roots::add);
        int undecided = roots.size();
        Arrays.stream(all).filter(root -> !vote.isUndecided(root)).forEach(roots::add);
        int[] groups = new int[ids.size()];
        List<FacingSums> sums = new ArrayList<>();
        for (int root : roots.toIntArray()) {
            groups[root] = sums.size();
            sums.add(new FacingSums());
        }
        BitSet turned = new BitSet();
        for (int patch = 0; patch < groups.length; patch++) {
            groups[patch] = groups[sets.root(patch)];
            turned.set(patch, sets.isTurned(patch));
            sums.get(groups[patch]).add(patches.get(patch), turned.get(patch));
        }
        FacingRule rule = new FacingRule(graphs.get(0).rule().viewpointGiven);
        graphs.forEach(graph -> rule.add(graph.rule()));
        sums.subList(undecided, sums.size()).forEach(rule::add);
        long[] names = roots.intStream().mapToLong(ids::getLong).toArray();
        PatchGraph rest = new PatchGraph(
                region,
                graphs.get(0).firstCell(),
                Arrays.copyOf(names, undecided),
                List.copyOf(sums.subList(0, undecided)),
                remainingLinks(vote, groups, turned),
                ports.values().stream()
                        .map(port -> new PatchGraph.Port(
                                port.seam(), groups[port.patch()], port.turned() ^ turned.get(port.patch())))
                        .toList(),
                graphs.stream().anyMatch(PatchGraph::twisted)
                        || links.stream().anyMatch(link -> isBroken(link, groups, turned)),
                rule);
        List<PatchLink> broken = seams.entrySet().stream()
                .filter(seam -> isBroken(seam.getValue(), groups, turned))
                .map(Map.Entry::getKey)
                .toList();
        return new JoinedRegion(rest, subregions, names, sums, groups, turned, broken);
    }

    private static boolean isOpposed(PatchLink link, BitSet turned) {
        return link.opposed() ^ turned.get((int) link.first()) ^ turned.get((int) link.second());
    }

    private static boolean isBroken(PatchLink link, int[] groups, BitSet turned) {
        return groups[(int) link.first()] == groups[(int) link.second()] && isOpposed(link, turned);
    }

    /** The links between groups, summed up by kind, and the growth of the groups. */
    private List<PatchLink> remainingLinks(WindingVote vote, int[] groups, BitSet turned) {
        Map<PatchLink, PatchLink> kinds = new LinkedHashMap<>();
        for (PatchLink link : links) {
            int first = groups[(int) link.first()];
            int second = groups[(int) link.second()];
            if (first != second) {
                PatchLink between = new PatchLink(
                        Math.min(first, second),
                        Math.max(first, second),
                        isOpposed(link, turned),
                        link.penalty(),
                        link.weight());
                kinds.merge(between.kind(), between, PatchLink::plus);
            }
        }
        List<PatchLink> remaining = new ArrayList<>(kinds.values());
        vote.growth().forEach(step -> remaining.add(step.renamed(patch -> groups[patch])));
        return remaining;
    }
}
