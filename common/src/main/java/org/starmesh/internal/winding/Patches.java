package org.starmesh.internal.winding;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.starmesh.internal.geometry.PointHash;
import org.starmesh.internal.geometry.T;
import org.starmesh.internal.geometry.Vec;
import org.starmesh.internal.surface.Surface;

/**
 * Joins faces into patches that wind one way, across the most trusted edges first, so that a twist is left at its worst
 * place. Patches that go on in other cells are <em>loose</em>. A better way between two of them may lie outside, so they
 * are joined across fully trusted edges alone, and their other contacts become links.
 */
public final class Patches {
    private final Surface surface;
    private final Forest forest;
    private final BitSet loose = new BitSet();
    private final List<Link> links = new ArrayList<>();
    private final LongArrayList queue = new LongArrayList();
    private final IntArrayList pairs = new IntArrayList();
    private boolean twisted;

    /** {@code shared} lists the faces that other cells hold too. */
    public Patches(Surface surface, int[] shared) {
        this.surface = surface;
        forest = new Forest(surface.faces());
        Joints.visit(surface, this::joinOrQueue);
        for (int face : shared) {
            loose.set(forest.root(face));
        }
        LongArrays.radixSort(queue.elements(), 0, queue.size());
        for (int i = 0; i < queue.size(); i++) {
            int at = (int) queue.getLong(i);
            int other = pairs.getInt(at + 1);
            float doubt = Float.intBitsToFloat((int) (queue.getLong(i) >>> Integer.SIZE));
            joinOrLink(pairs.getInt(at), other >> 1, (other & 1) == 1, doubt);
        }
    }

    private void joinOrQueue(int a, int b, int face, int other, boolean opposed) {
        int doubts = surface.doubt(face) + surface.doubt(other);
        if (doubts == 2 * Surface.AGREED) {
            twisted |= !forest.join(face, other, opposed);
            return;
        }
        double bend = Vec.bend(surface.points(), a, b, surface.third(face, a, b), surface.third(other, a, b));
        double tie = PointHash.unit(PointHash.of(surface.points(), a) + PointHash.of(surface.points(), b));
        float doubt = (float) (Math.max(0, 1 - bend) + T.PATCH * doubts / Surface.FILLED + 1e-3 * tie);
        queue.add((long) Float.floatToIntBits(doubt) << Integer.SIZE | pairs.size());
        pairs.add(face);
        pairs.add(2 * other + (opposed ? 1 : 0));
    }

    private void joinOrLink(int face, int other, boolean opposed, float doubt) {
        int first = forest.root(face);
        int second = forest.root(other);
        if (first != second && loose.get(first) && loose.get(second)) {
            links.add(new Link(face, other, opposed, doubt));
            return;
        }
        twisted |= !forest.join(face, other, opposed);
        if (loose.get(first) || loose.get(second)) {
            loose.set(Math.min(first, second));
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

    public boolean isLoose(int root) {
        return loose.get(root);
    }

    /** Contacts between faces of different loose patches, the most trusted first. */
    public List<Link> links() {
        return links;
    }

    /** Whether some patch has two faces on one edge that still wind opposite ways. */
    public boolean isTwisted() {
        return twisted;
    }

    /** Removes the worse face from each edge whose faces wind opposite ways once those given are turned over. */
    public static IntArrayList cut(Surface surface, IntPredicate turned) {
        IntArrayList worse = new IntArrayList();
        Joints.visit(surface, (a, b, face, other, opposed) -> {
            if (opposed ^ turned.test(face) ^ turned.test(other)) {
                worse.add(surface.isWorse(face, other) ? face : other);
            }
        });
        worse.intStream().filter(surface::has).forEach(surface::remove);
        return worse;
    }
}
