package org.starmesh.internal.pipeline.orient;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.starmesh.internal.base.mesh.UnionFind;
import org.starmesh.internal.kernel.winding.PatchLink;
import org.starmesh.internal.kernel.winding.Patches;

/**
 * Decides how patches wind against one another. Small ones follow their most trusted link, as they do within a cell. Large
 * ones are joined by the vote of all edges between them, the clearest vote first, unless the way that they face in a
 * one-sided scan speaks more clearly still.
 *
 * <p>Two patches that continue in other regions stay apart, since more may be said about them there. So does a large patch
 * beside one that continues and is still small.
 */
final class WindingVote {
    /** If n more faces look to the view than away, that counts for this many sqrt(n) edges. A disc of n has a border of 3 sqrt(n). */
    private static final double VIEW_WEIGHT = 2;

    private final UnionFind sets;
    private final long[] faces;

    /** The roots of the groups that go up the tree. */
    private final BitSet undecided;

    private final List<PatchLink> growth = new ArrayList<>();

    // For each group's leader: its faces that look to the view less those that do not, and the votes to wind like
    // others.
    private final long[] facing;
    private final List<Map<Integer, Double>> votes = new ArrayList<>();

    private final PriorityQueue<Vote> queue =
            new PriorityQueue<>(Comparator.comparingDouble((Vote vote) -> -Math.abs(vote.sum))
                    .thenComparingInt(Vote::a)
                    .thenComparingInt(Vote::b));

    private record Vote(int a, int b, double sum) {}

    private WindingVote(int patches, BitSet shared) {
        sets = new UnionFind(patches);
        faces = new long[patches];
        facing = new long[patches];
        undecided = (BitSet) shared.clone();
        for (int patch = 0; patch < patches; patch++) {
            votes.add(new HashMap<>());
        }
    }

    /**
     * Joins what can be joined.
     *
     * @param links between places in {@code patches}, sorted by their penalty
     * @param shared the patches that continue in other regions
     */
    static WindingVote decide(List<FacingSums> patches, List<PatchLink> links, BitSet shared, View view) {
        WindingVote tally = new WindingVote(patches.size(), shared);
        tally.follow(links);
        tally.vote(patches, links, view);
        return tally;
    }

    UnionFind sets() {
        return sets;
    }

    /** Whether a group may yet be joined to others. If not, it is a whole part. */
    boolean isUndecided(int root) {
        return undecided.get(root);
    }

    /** How the undecided groups grew until they were large, as {@link Patches#growth} has it for the patches of a cell. */
    List<PatchLink> growth() {
        return growth;
    }

    private static int sign(boolean turned) {
        return turned ? -1 : 1;
    }

    private boolean isSmall(int root) {
        return faces[root] < Patches.LARGE_FACES;
    }

    private void follow(List<PatchLink> links) {
        int certain = 0;
        for (; certain < links.size() && links.get(certain).penalty() == 0; certain++) {
            PatchLink link = links.get(certain);
            if (link.first() == link.second()) {
                faces[sets.root((int) link.first())] += (long) link.weight();
            } else {
                unite((int) link.first(), (int) link.second(), link.opposed());
            }
        }
        undecided.stream().forEach(root -> growth.add(new PatchLink(root, root, false, 0, faces[root])));
        IntArrayList waiting = new IntArrayList();
        links.subList(certain, links.size()).forEach(link -> followIfSmall(link, waiting));
        for (int patch : waiting.toIntArray()) {
            if (!undecided.get(sets.root(patch))) {
                undecided.set(sets.root(patch));
                growth.add(new PatchLink(patch, patch, false, 0, Patches.LARGE_FACES));
            }
        }
    }

    /** Lists as {@code waiting} the large patches beside a small one whose size is not known here. */
    private void followIfSmall(PatchLink link, IntArrayList waiting) {
        int first = sets.root((int) link.first());
        int second = sets.root((int) link.second());
        if (link.first() == link.second()) {
            recordGrowth(first, link.penalty(), (long) link.weight());
            faces[first] += (long) link.weight();
        } else if (first != second && (isSmall(first) || isSmall(second))) {
            if (mustFollow(first) || mustFollow(second)) {
                recordGrowth(first, link.penalty(), faces[second]);
                recordGrowth(second, link.penalty(), faces[first]);
                unite((int) link.first(), (int) link.second(), link.opposed());
            } else {
                waiting.add(first);
                waiting.add(second);
            }
        }
    }

    private boolean mustFollow(int root) {
        return isSmall(root) && !undecided.get(root);
    }

    private void recordGrowth(int root, float penalty, long gained) {
        if (undecided.get(root) && isSmall(root)) {
            growth.add(new PatchLink(root, root, false, penalty, gained));
        }
    }

    private void unite(int one, int other, boolean opposed) {
        int root = Math.min(sets.root(one), sets.root(other));
        int absorbed = Math.max(sets.root(one), sets.root(other));
        if (root != absorbed) {
            sets.join(one, other, opposed);
            faces[root] += faces[absorbed];
            if (undecided.get(absorbed)) {
                undecided.set(root);
                undecided.clear(absorbed);
            }
        }
    }

    private void vote(List<FacingSums> patches, List<PatchLink> links, View view) {
        for (int patch = 0; patch < patches.size(); patch++) {
            facing[sets.root(patch)] +=
                    sign(sets.isTurned(patch)) * patches.get(patch).facing(view);
        }
        for (PatchLink link : links) {
            int first = (int) link.first();
            int second = (int) link.second();
            boolean opposed = link.opposed() ^ sets.isTurned(first) ^ sets.isTurned(second);
            count(sets.root(first), sets.root(second), sign(opposed) * link.weight());
        }
        for (Vote vote = queue.poll(); vote != null; vote = queue.poll()) {
            Double sum = votes.get(vote.a).get(vote.b);
            if (sum != null && sum == vote.sum && !(isUndecided(sets.root(vote.a)) && isUndecided(sets.root(vote.b)))) {
                join(vote);
            }
        }
    }

    private void count(int a, int b, double weight) {
        if (a != b) {
            double sum = votes.get(a).merge(b, weight, Double::sum);
            votes.get(b).put(a, sum);
            queue.add(new Vote(Math.min(a, b), Math.max(a, b), sum));
        }
    }

    private void join(Vote vote) {
        int leader = votes.get(vote.a).size() >= votes.get(vote.b).size() ? vote.a : vote.b;
        int follower = vote.a ^ vote.b ^ leader;
        double seen = VIEW_WEIGHT
                * Math.min(clarity(leader), clarity(follower))
                * Long.signum(facing[leader])
                * Long.signum(facing[follower]);
        boolean opposed = vote.sum + seen < 0;
        unite(leader, follower, opposed);
        facing[leader] += sign(opposed) * facing[follower];
        Map<Integer, Double> inherited = votes.set(follower, new HashMap<>());
        inherited.forEach((other, sum) -> {
            votes.get(other).remove(follower);
            count(leader, other, sign(opposed) * sum);
        });
    }

    private double clarity(int leader) {
        return Math.sqrt((double) Math.abs(facing[leader]));
    }
}
