package org.starmesh.internal.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.starmesh.internal.flow.Shards.Inbox;
import org.starmesh.internal.flow.Task;
import scala.Tuple2;

/** One shuffle. All that one value sends to one partition travels as one record, a bundle. */
final class Shuffle {
    private Shuffle() {}

    static <T, M> JavaRDD<Inbox<M>> send(JavaRDD<T> values, Partitioning layout, Task.Sender<T, M> sender) {
        JavaRDD<Tuple2<Integer, byte[]>> bundles = Rdds.mapPartitions(
                values,
                (partition, own) -> Iterators.flattened(
                        own,
                        (value, index) -> bundle(value, (long) partition << Integer.SIZE | index, layout, sender)));
        // A hash partitioner sends the key n to partition n.
        RDD<Tuple2<Integer, byte[]>> shuffled = JavaPairRDD.fromJavaRDD(bundles)
                .partitionBy(new HashPartitioner(layout.partitions()))
                .rdd();
        return Rdds.mapPartitions(shuffled.toJavaRDD(), (partition, own) -> Shuffle.<M>deliver(partition, own, layout));
    }

    /** Spark asks for a value's messages only once those of the value before it have been written. */
    private static <T, M> Iterator<Tuple2<Integer, byte[]>> bundle(
            T value, long place, Partitioning layout, Task.Sender<T, M> sender) {
        Map<Integer, Bundle<M>> bundles = new TreeMap<>();
        sender.send(value, (shard, message) -> {
            Bundle<M> bundle = bundles.computeIfAbsent(
                    layout.partitionOf(Objects.checkIndex(shard, layout.shards())),
                    partition -> new Bundle<>(place, new ArrayList<>(), new ArrayList<>()));
            bundle.shards().add(shard);
            bundle.messages().add(message);
        });
        return Iterators.draining(
                bundles.entrySet(), each -> new Tuple2<>(each.getKey(), Serialized.write(each.getValue())));
    }

    private static <M> Iterator<Inbox<M>> deliver(
            int partition, Iterator<Tuple2<Integer, byte[]>> records, Partitioning layout) {
        List<Bundle<M>> bundles = new ArrayList<>();
        while (records.hasNext()) {
            bundles.add(Serialized.read(records.next()._2()));
        }
        bundles.sort(Comparator.comparingLong(Bundle::sender));
        int first = layout.first(partition);
        List<Inbox<M>> inboxes = new ArrayList<>();
        for (int shard = first; shard < layout.first(partition + 1); shard++) {
            inboxes.add(new Inbox<>(shard, new ArrayList<>()));
        }
        for (Bundle<M> bundle : bundles) {
            for (int i = 0; i < bundle.shards().size(); i++) {
                inboxes.get(bundle.shards().get(i) - first)
                        .messages()
                        .add(bundle.messages().get(i));
            }
        }
        return Iterators.draining(inboxes, inbox -> inbox);
    }

    /** Senders are ordered by their partition, then by their place in it. */
    private record Bundle<M>(long sender, List<Integer> shards, List<M> messages) implements Serializable {}
}
