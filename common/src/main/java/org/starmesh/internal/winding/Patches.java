package org.starmesh.internal.winding;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.starmesh.internal.geometry.PointHash;
import org.starmesh.internal.geometry.T;
import org.starmesh.internal.geometry.Vec;
import org.starmesh.internal.surface.Surface;

/**
 * Joins faces into patches that wind one way, across the most trusted edges first, so that a twist is left at its worst
 * place. One doubtful edge must not decide between two large patches, nor between two that go on in other cells, where a
 * better way may lie. Those stay apart, and their contacts become links.
 */
public final class Patches {
    /** The faces of a large patch. */
    public static final int LARGE = T.i("large", 200);

    private final Surface surface;
    private final Forest forest;

    /** For each root, its faces, or LARGE or more if it is shared. */
    private final int[] sizes;

    private final BitSet loose = new BitSet();
    private final List<Link> links = new ArrayList<>();
    private final LongArrayList queue = new LongArrayList();
    private final IntArrayList joints = new IntArrayList();
    private boolean twisted;

    /** Says whether an edge is this cell's to count. */
    @FunctionalInterface
    public interface Counted {
        boolean test(int a, int b);
    }

    /** Says whether two faces, which are {@code opposed} or not as they stand, cannot both stay. */
    @FunctionalInterface
    public interface Clash {
        boolean test(int face, int other, boolean opposed);
    }

    /** {@code shared} lists the faces that other cells hold too. */
    public Patches(Surface surface, int[] shared, Counted counted) {
        this.surface = surface;
        forest = new Forest(surface.faces());
        Joints.visit(surface, this::joinOrQueue);
        sizes = new int[surface.faces()];
        for (int face = 0; face < sizes.length && !queue.isEmpty(); face++) {
            sizes[forest.root(face)]++;
        }
        for (int face : shared) {
            loose.set(forest.root(face));
            sizes[forest.root(face)] = LARGE;
        }
        LongArrays.radixSort(queue.elements(), 0, queue.size());
        for (int i = 0; i < queue.size(); i++) {
            joinOrLink(
                    (int) queue.getLong(i), Float.intBitsToFloat((int) (queue.getLong(i) >>> Integer.SIZE)), counted);
        }
    }

    private void joinOrQueue(int a, int b, int face, int other, boolean opposed) {
        int doubts = surface.doubt(face) + surface.doubt(other);
        if (doubts == 2 * Surface.AGREED) {
            twisted |= !forest.join(face, other, opposed);
            return;
        }
        double tie = PointHash.unit(PointHash.of(surface.points(), a) + PointHash.of(surface.points(), b));
        float doubt =
                (float) (Math.max(0, 1 - bend(a, b, face, other)) + T.PATCH * doubts / Surface.FILLED + 1e-3 * tie);
        queue.add((long) Float.floatToIntBits(doubt) << Integer.SIZE | joints.size());
        joints.add(a);
        joints.add(b);
        joints.add(face);
        joints.add(2 * other + (opposed ? 1 : 0));
    }

    private double bend(int a, int b, int face, int other) {
        return Vec.bend(surface.points(), a, b, surface.third(face, a, b), surface.third(other, a, b));
    }

    private void joinOrLink(int at, float doubt, Counted counted) {
        int face = joints.getInt(at + 2);
        int other = joints.getInt(at + 3) >> 1;
        boolean opposed = (joints.getInt(at + 3) & 1) == 1;
        int first = forest.root(face);
        int second = forest.root(other);
        if (first != second && sizes[first] >= LARGE && sizes[second] >= LARGE) {
            int a = joints.getInt(at);
            int b = joints.getInt(at + 1);
            links.add(
                    new Link(face, other, opposed, doubt, counted.test(a, b) ? (1 + bend(a, b, face, other)) / 2 : 0));
            loose.set(first);
            loose.set(second);
            return;
        }
        twisted |= !forest.join(face, other, opposed);
        if (first != second) {
            sizes[Math.min(first, second)] = sizes[first] + sizes[second];
            if (loose.get(Math.max(first, second))) {
                loose.set(Math.min(first, second));
            }
        }
    }

    /** The first face of a face's patch. */
    public int root(int face) {
        return forest.root(face);
    }

    /** Whether a face must be turned over to wind like the first of its patch. */
    public boolean isTurned(int face) {
        return forest.isTurned(face);
    }

    /** Whether a patch is shared or linked, and so is no whole part. */
    public boolean isLoose(int root) {
        return loose.get(root);
    }

    /** The links, summed up by {@linkplain Link#kind kind}, between the roots. */
    public Map<Link, Link> links() {
        Map<Link, Link> sums = new LinkedHashMap<>();
        for (Link link : links) {
            Link kind = kind((int) link.first(), (int) link.second(), link.opposed());
            sums.merge(
                    kind,
                    new Link(kind.first(), kind.second(), kind.opposed(), link.doubt(), link.weight()),
                    Link::plus);
        }
        return sums;
    }

    private Link kind(int face, int other, boolean opposed) {
        return new Link(
                Math.min(root(face), root(other)),
                Math.max(root(face), root(other)),
                opposed ^ isTurned(face) ^ isTurned(other),
                0,
                0);
    }

    /** Whether some patch has two faces on one edge that still wind opposite ways. */
    public boolean isTwisted() {
        return twisted;
    }

    /** Cuts the twists within patches, and the edges between two that most of the others contradict. */
    public IntArrayList cutPlainTwists() {
        Map<Link, Link> sums = links();
        Set<Link> outvoted = new HashSet<>();
        for (Link link : sums.values()) {
            Link against = sums.get(new Link(link.first(), link.second(), !link.opposed(), 0, 0));
            if (against != null && against.weight() > 2 * link.weight()) {
                outvoted.add(link.kind());
            }
        }
        if (!twisted && outvoted.isEmpty()) {
            return new IntArrayList();
        }
        return cut(
                surface,
                (face, other, opposed) -> root(face) == root(other)
                        ? opposed ^ isTurned(face) ^ isTurned(other)
                        : outvoted.contains(kind(face, other, opposed)));
    }

    /** Removes the worse face from each edge whose faces clash, and lists them. */
    public static IntArrayList cut(Surface surface, Clash clash) {
        IntArrayList worse = new IntArrayList();
        Joints.visit(surface, (a, b, face, other, opposed) -> {
            if (clash.test(face, other, opposed)) {
                worse.add(surface.isWorse(face, other) ? face : other);
            }
        });
        worse.intStream().filter(surface::has).forEach(surface::remove);
        return worse;
    }
}
