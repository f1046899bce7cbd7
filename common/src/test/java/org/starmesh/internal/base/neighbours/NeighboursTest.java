package org.starmesh.internal.base.neighbours;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.kernel.shapes.Shape;
import org.starmesh.internal.pipeline.Clouds;

/** The searches against brute force. */
class NeighboursTest {
    @Property(tries = 30, seed = "1")
    void listsAreTheNearestInOrder(
            @ForAll long seed, @ForAll @IntRange(min = 2, max = 700) int count, @ForAll boolean ties) {
        Random random = new Random(seed);
        int[] places =
                random.ints(0, 1 << (ties ? 12 : 30)).distinct().limit(count).toArray();
        int bits = ties ? 4 : 10;
        IntFunction<double[]> axis = k -> Arrays.stream(places)
                .mapToDouble(place -> (place >> (k * bits)) % (1 << bits))
                .toArray();
        KdTree tree = new KdTree(new PointBlock(axis.apply(0), axis.apply(1), axis.apply(2)));
        PointBlock points = tree.points();
        Neighbours neighbours = new Neighbours(tree);
        for (int point = 0; point < count; point++) {
            int centre = point;
            List<Integer> expected = IntStream.range(0, count)
                    .filter(other -> other != centre)
                    .boxed()
                    .sorted(Comparator.comparingDouble((Integer other) ->
                                    Vec.between(points, centre, other).squared())
                            .thenComparingLong(other -> PointHash.of(points, other)))
                    .limit(Neighbours.COUNT)
                    .toList();
            assertEquals(
                    expected,
                    IntStream.range(0, neighbours.count())
                            .mapToObj(rank -> neighbours.get(centre, rank))
                            .toList());
        }
    }

    @Property(tries = 5, seed = "1")
    void aWideSetHoldsTheNearestAlsoWhenItIsNarrowed(@ForAll long seed) {
        Random random = new Random(seed);
        KdTree tree = new KdTree(Clouds.rawScan(seed, 3000));
        NearestSet nearest = new NearestSet(tree, 512);
        for (int search = 0; search < 40; search++) {
            int centre = random.nextInt(tree.size());
            List<Integer> all = IntStream.range(0, tree.size())
                    .filter(other -> other != centre)
                    .boxed()
                    .sorted(Comparator.comparingDouble(
                            other -> Vec.between(tree.points(), centre, other).squared()))
                    .toList();
            for (int wanted : random.ints(3, 1, 513).toArray()) {
                int count = nearest.around(centre, wanted);
                assertEquals(
                        all.subList(0, wanted).stream().sorted().toList(),
                        Arrays.stream(nearest.found(), 0, count)
                                .sorted()
                                .boxed()
                                .toList());
            }
        }
    }

    @Property(tries = 5, seed = "1")
    void everyPointWithinTheHorizonIsListed(@ForAll long seed) {
        KdTree tree = new KdTree(Shape.TORUS.points(seed, 2000));
        Neighbours neighbours = new Neighbours(tree);
        long beyondReach = 0;
        for (int point = 0; point < tree.size(); point++) {
            int centre = point;
            Set<Integer> within = IntStream.range(0, tree.size())
                    .filter(other -> other != centre
                            && Vec.between(tree.points(), centre, other).squared() < neighbours.horizon(centre))
                    .boxed()
                    .collect(Collectors.toCollection(HashSet::new));
            IntStream.range(0, Neighbours.COUNT).forEach(rank -> within.remove(neighbours.get(centre, rank)));
            beyondReach += within.size();
            IntStream.range(0, Neighbours.FURTHER).forEach(place -> within.remove(neighbours.further(centre, place)));
            assertEquals(Set.of(), within);
        }
        assertTrue(beyondReach > tree.size());
    }

    @Property(tries = 30, seed = "1")
    void aBallHoldsWhatLiesInIt(@ForAll long seed) {
        Random random = new Random(seed);
        KdTree tree = new KdTree(Shape.TORUS.points(seed, 2000));
        int anchor = random.nextInt(tree.size());
        Vec offset = new Vec(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).times(0.1);
        double square = Math.pow(random.nextDouble(), 4);
        Set<Integer> found = new HashSet<>();
        new BallSearch(tree).search(anchor, offset, square, (point, distance, limit) -> {
            found.add(point);
            return limit;
        });
        assertEquals(
                IntStream.range(0, tree.size())
                        .filter(point -> Vec.between(tree.points(), anchor, point)
                                        .minus(offset)
                                        .squared()
                                <= square)
                        .boxed()
                        .collect(Collectors.toSet()),
                found);
    }
}
