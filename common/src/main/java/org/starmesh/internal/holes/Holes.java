package org.starmesh.internal.holes;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.starmesh.internal.geometry.PointHash;
import org.starmesh.internal.geometry.T;
import org.starmesh.internal.geometry.Vec;
import org.starmesh.internal.mesh.JobOptions;
import org.starmesh.internal.points.PointBlock;
import org.starmesh.internal.surface.FaceIndex;
import org.starmesh.internal.surface.Pinches;
import org.starmesh.internal.surface.Surface;

/**
 * Closes the gaps of a surface, and leaves its real openings and its outline. The new faces are not Delaunay, so each is
 * tested for crossings.
 */
public final class Holes {
    /** Unless the user says otherwise, no longer loop is filled, however narrow. */
    private static final int MOST_EDGES = T.i("holeEdges", 128);

    private static final int ATTEMPTS = T.i("attempts", 8);
    private static final int WIDENINGS = T.i("widenings", 3);

    private final Surface surface;
    private final PointBlock points;
    private final JobOptions options;
    private final Supplier<FaceIndex> indexer;
    private @Nullable FaceIndex built;

    /** The index is built when the first hole needs it. */
    public Holes(Surface surface, Supplier<FaceIndex> indexer, JobOptions options) {
        this.surface = surface;
        this.indexer = indexer;
        this.options = options;
        points = surface.points();
    }

    /** The edges of the longest loop that is filled. */
    public static int mostEdges(JobOptions options) {
        return options.maxHole() == JobOptions.AUTOMATIC ? MOST_EDGES : options.maxHole();
    }

    /** Fills every gap, and takes away faces around one that cannot be filled as it is. No vertex may be pinched. */
    public void fillAll() {
        for (Loop found : loops(vertex -> true)) {
            // Widening an earlier hole may have changed this one.
            Loop loop =
                    Loop.trace(surface, found.vertices()[0], mostEdges(options), vertex -> true, new IntOpenHashSet());
            if (loop != null && isGap(loop) && !fill(loop)) {
                widen(loop);
            }
        }
if (T.C > 0) { Map<String,Integer> m = new TreeMap<>(); IntOpenHashSet seen = new IntOpenHashSet();
for (int v : surface.openVertices().toIntArray()) { if (seen.contains(v)) continue; Loop l = Loop.trace(surface, v, 1000000, x -> true, seen);
 m.merge((l.size() > 128 ? "long" : (l.size() <= 8 ? "s" : l.size() <= 30 ? "m" : "l") + (!isGap(l) ? "wide" : l.isOutline(points) ? "outline" : "stuck")), 1, Integer::sum); } System.err.println(m); }
    }

    /** Fills the gaps whose vertices are all {@code known} and whose first vertex is {@code mine}. It removes nothing. */
    public void fillSome(IntPredicate known, IntPredicate mine) {
        for (Loop loop : loops(known)) {
            if (mine.test(loop.vertices()[0]) && isGap(loop)) {
                fill(loop);
            }
        }
    }

    private List<Loop> loops(IntPredicate known) {
        List<Loop> loops = new ArrayList<>();
        IntOpenHashSet seen = new IntOpenHashSet();
        IntArrayList open = surface.openVertices();
        for (int i = 0; i < open.size(); i++) {
            int vertex = open.getInt(i);
            Loop loop = seen.contains(vertex) ? null : Loop.trace(surface, vertex, mostEdges(options), known, seen);
            if (loop != null) {
                loops.add(loop);
            }
        }
        loops.sort(Comparator.comparingLong(loop -> PointHash.of(points, loop.vertices()[0])));
        return loops;
    }

    private boolean isGap(Loop loop) {
        return loop.leastArea(points) <= mostArea(loop);
    }

    private double mostArea(Loop loop) {
        return options.maxHole() == JobOptions.AUTOMATIC ? loop.gapArea(points) : Double.POSITIVE_INFINITY;
    }

    private FaceIndex index() {
        if (built == null) {
            built = indexer.get();
        }
        return built;
    }

    private boolean fill(Loop loop) {
        if (loop.isOutline(points)) {
            return false;
        }
        Filling filling = new Filling(surface, loop, options.maxEdge());
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            IntArrayList places = filling.best();
            if (places.isEmpty()) {
                return false;
            }
            int first = surface.faces();
            double area = 0;
            for (int at = 0; at < places.size(); at += 3) {
                int a = filling.vertex(places.getInt(at));
                int b = filling.vertex(places.getInt(at + 1));
                int c = filling.vertex(places.getInt(at + 2));
                area += Vec.normal(points, a, b, c).length() / 2;
                if (index().crosses(a, b, c, Surface.NONE)) {
                    filling.ban(places.getInt(at), places.getInt(at + 1), places.getInt(at + 2));
                } else {
                    index().add(a, b, c, Surface.FILLED);
                }
            }
            boolean small = area <= mostArea(loop);
            if (small && 3 * (surface.faces() - first) == places.size()) {
                return true;
            }
            surface.truncate(first);
            if (!small) {
                return false;
            }
        }
        return false;
    }

    /** Removes the doubtful faces around a hole, then whole rings, until it can be filled. If it never can, all is undone. */
    private void widen(Loop loop) {
        index();
        int first = surface.faces();
        IntArrayList removed = new IntArrayList();
        List<Loop> left = List.of(loop);
        for (int round = 0; round < WIDENINGS; round++) {
            int before = removed.size();
            for (Loop stubborn : left) {
                strip(stubborn, round < T.i("rims", 1), removed);
            }
            new Pinches(surface).mend(surface.verticesOf(removed), vertex -> true, removed);
            if (removed.size() == before) {
                continue;
            }
            IntArrayList rim = surface.verticesOf(removed);
            rim.addElements(rim.size(), loop.vertices());
            left = new ArrayList<>();
            boolean opening = gapsAt(rim, left);
            if (left.isEmpty() && !opening) {
                break;
            }
            left.removeIf(this::fill);
            if (left.isEmpty()) {
                return;
            }
        }
        surface.truncate(first);
        removed.intStream().filter(face -> face < first).forEach(surface::restore);
    }

    private void strip(Loop loop, boolean doubtfulOnly, IntArrayList removed) {
        IntOpenHashSet rim = new IntOpenHashSet(loop.vertices());
for (int vertex : loop.vertices()) {
            for (int corner = surface.firstCorner(vertex); corner != Surface.NONE; ) {
                int face = corner / 3;
boolean onRim = rim.contains(surface.after(corner)) || rim.contains(surface.before(corner));
                corner = surface.nextCorner(corner);
                if (!doubtfulOnly || (T.i("mode", 0) == 0 ? surface.isCreased(face) : onRim)) {
                    surface.remove(face);
                    removed.add(face);
                }
            }
        }
    }

    /** Lists the gaps at some vertices, and says whether one of them lies on a real opening. */
    private boolean gapsAt(IntArrayList vertices, List<Loop> loops) {
        boolean opening = false;
        IntOpenHashSet seen = new IntOpenHashSet();
        for (int i = 0; i < vertices.size(); i++) {
            int vertex = vertices.getInt(i);
            if (surface.isOpen(vertex) && !seen.contains(vertex)) {
                Loop loop = Loop.trace(surface, vertex, mostEdges(options), any -> true, seen);
                if (loop == null || !isGap(loop)) {
                    opening = true;
                } else {
                loops.add(loop);}
            }
        }
        loops.sort(Comparator.comparingLong(loop -> PointHash.of(points, loop.vertices()[0])));
        return opening;
    }
}
