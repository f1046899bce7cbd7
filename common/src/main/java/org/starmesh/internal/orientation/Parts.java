package org.starmesh.internal.orientation;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.starmesh.internal.grid.Cell;
import org.starmesh.internal.shards.Letter;
import org.starmesh.internal.winding.Forest;
import org.starmesh.internal.winding.Link;

/**
 * The loose patches of all cells, joined into parts by one task. It sees patches and no face.
 *
 * @param count the parts that it made, crumbs aside
 * @param twisted whether some links contradict the others
 */
record Parts(long count, boolean twisted, List<Letter<Verdict>> verdicts) implements Serializable {

    /** What one cell tells: its loose patches, in order, and their links among themselves and to lower cells. */
    record Report(int cell, int[] patches, List<Evidence> evidence, List<Link> links, boolean twisted, Census census)
            implements Serializable {}

    /**
     * What one cell is told.
     *
     * @param fates for its loose patches, in order
     * @param turned those of them that must be turned over to wind like the rest of their part
     * @param broken the links of its report that contradict that
     * @param census over all parts
     */
    record Verdict(List<Census.Fate> fates, BitSet turned, List<Link> broken, Census census) implements Serializable {}

    /** Takes the reports of all cells, in order. Only if it {@code mayCut} does a view outweigh an edge. */
    static Parts of(List<Report> reports, boolean mayCut) {
        Long2IntOpenHashMap places = new Long2IntOpenHashMap();
        List<Evidence> patches = new ArrayList<>();
        for (Report report : reports) {
            Arrays.stream(report.patches).forEach(patch -> places.put(Cell.id(report.cell, patch), places.size()));
            patches.addAll(report.evidence);
        }
        UnaryOperator<Link> placed = link -> new Link(
                places.get(link.first()), places.get(link.second()), link.opposed(), link.doubt(), link.weight());
        List<Link> links = reports.stream()
                .flatMap(report -> report.links.stream().map(placed))
                .sorted(Comparator.comparingDouble(Link::doubt))
                .toList();
        Forest plain = Ballot.hold(patches, links, View.UNKNOWN);
        View view = mayCut ? census(reports, parts(patches, plain)).oneSidedView() : View.UNKNOWN;
        Forest forest = view == View.UNKNOWN ? plain : Ballot.hold(patches, links, view);
        Map<Integer, Evidence> parts = parts(patches, forest);
        Census census = census(reports, parts);
        List<Letter<Verdict>> verdicts = new ArrayList<>();
        boolean twisted = false;
        int patch = 0;
        for (Report report : reports) {
            List<Census.Fate> fates = new ArrayList<>();
            BitSet turned = new BitSet();
            for (int i = 0; i < report.patches.length; i++, patch++) {
                fates.add(census.fate(Objects.requireNonNull(parts.get(forest.root(patch)))));
                turned.set(i, forest.isTurned(patch));
            }
            List<Link> broken = report.links.stream()
                    .filter(link -> link.opposed()
                            ^ forest.isTurned(places.get(link.first()))
                            ^ forest.isTurned(places.get(link.second())))
                    .toList();
            twisted |= report.twisted || !broken.isEmpty();
            verdicts.add(new Letter<>(report.cell, new Verdict(fates, turned, broken, census)));
        }
        return new Parts(
                parts.values().stream()
                        .filter(part -> census.fate(part) != Census.Fate.DROP)
                        .count(),
                twisted,
                verdicts);
    }

    private static Map<Integer, Evidence> parts(List<Evidence> patches, Forest forest) {
        Map<Integer, Evidence> parts = new TreeMap<>();
        for (int patch = 0; patch < patches.size(); patch++) {
            parts.computeIfAbsent(forest.root(patch), root -> new Evidence())
                    .add(patches.get(patch), forest.isTurned(patch));
        }
        return parts;
    }

    private static Census census(List<Report> reports, Map<Integer, Evidence> parts) {
        Census census = new Census(reports.get(0).census.viewpointGiven);
        reports.forEach(report -> census.add(report.census));
        parts.values().forEach(census::add);
        return census;
    }
}
