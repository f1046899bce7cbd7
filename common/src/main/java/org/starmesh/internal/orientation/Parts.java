package org.starmesh.internal.orientation;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.starmesh.internal.grid.Cell;
import org.starmesh.internal.shards.Letter;
import org.starmesh.internal.winding.Forest;
import org.starmesh.internal.winding.Link;

/**
 * The loose patches of all cells, joined into parts by one task. It sees the seams' patches and no face.
 *
 * @param count the parts that span cells and are no crumbs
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

    /** The reports of all cells, in order. */
    static Parts of(List<Report> reports, boolean viewpointGiven) {
        Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
        List<Evidence> evidence = new ArrayList<>();
        Census census = new Census(viewpointGiven);
        for (Report report : reports) {
            Arrays.stream(report.patches).forEach(patch -> numbers.put(Cell.id(report.cell, patch), numbers.size()));
            evidence.addAll(report.evidence);
            census.add(report.census);
        }
        Forest forest = new Forest(evidence.size());
        Set<Link> broken = new HashSet<>();
        List<Link> links = new ArrayList<>();
        reports.forEach(report -> links.addAll(report.links));
        links.sort(Comparator.comparingDouble(Link::doubt));
        for (Link link : links) {
            if (!forest.join(numbers.get(link.first()), numbers.get(link.second()), link.opposed())) {
                broken.add(link);
            }
        }
        Map<Integer, Evidence> parts = new TreeMap<>();
        for (int patch = 0; patch < evidence.size(); patch++) {
            parts.computeIfAbsent(forest.root(patch), root -> new Evidence())
                    .add(evidence.get(patch), forest.isTurned(patch));
        }
        parts.values().forEach(census::add);
        List<Letter<Verdict>> verdicts = new ArrayList<>();
        int patch = 0;
        for (Report report : reports) {
            List<Census.Fate> fates = new ArrayList<>();
            BitSet turned = new BitSet();
            for (int i = 0; i < report.patches.length; i++, patch++) {
                fates.add(census.fate(Objects.requireNonNull(parts.get(forest.root(patch)))));
                turned.set(i, forest.isTurned(patch));
            }
            List<Link> own = report.links.stream().filter(broken::contains).toList();
            verdicts.add(new Letter<>(report.cell, new Verdict(fates, turned, own, census)));
        }
        return new Parts(
                parts.values().stream()
                        .filter(part -> census.fate(part) != Census.Fate.DROP)
                        .count(),
                !broken.isEmpty() || reports.stream().anyMatch(Report::twisted),
                verdicts);
    }
}
