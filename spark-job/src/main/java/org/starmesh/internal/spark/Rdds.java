package org.starmesh.internal.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.starmesh.internal.flow.Task;
import scala.collection.JavaConverters;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction1;
import scala.runtime.AbstractFunction2;

/**
 * Operations on an RDD that hand Spark an object, where {@link JavaRDD} would hand it a Scala lambda. For each lambda Spark
 * parses the bytecode of the class that made it, while all cores wait.
 */
// JavaConverters is all that Scala 2.12 and 2.13 have in common.
@SuppressWarnings("deprecation")
final class Rdds {
    private Rdds() {}

    static <T, R> JavaRDD<R> map(JavaRDD<T> values, Task<T, R> task) {
        return values.rdd().map(new OfOne<>(task), Rdds.<R>tag()).toJavaRDD();
    }

    /** The task takes the number of a partition and its values. */
    static <T, R> JavaRDD<R> mapPartitions(JavaRDD<T> values, Task.Pair<Integer, Iterator<T>, Iterator<R>> task) {
        OfTwo<Object, scala.collection.Iterator<T>, scala.collection.Iterator<R>> function =
                new OfTwo<>((partition, own) -> JavaConverters.asScalaIterator(
                        task.apply((Integer) partition, JavaConverters.asJavaIterator(own))));
        return values.rdd()
                .mapPartitionsWithIndex(function, false, Rdds.<R>tag())
                .toJavaRDD();
    }

    static <T, U, R> JavaRDD<R> zip(JavaRDD<T> firsts, JavaRDD<U> seconds, Task.Pair<T, U, R> task) {
        OfTwo<scala.collection.Iterator<T>, scala.collection.Iterator<U>, scala.collection.Iterator<R>> function =
                new OfTwo<>((left, right) -> JavaConverters.asScalaIterator(Iterators.zipped(
                        JavaConverters.asJavaIterator(left), JavaConverters.asJavaIterator(right), task)));
        return firsts.rdd()
                .zipPartitions(seconds.rdd(), function, Rdds.<U>tag(), Rdds.<R>tag())
                .toJavaRDD();
    }

    /** All values in order. They travel {@link Serialized}. */
    static <T> List<T> collect(JavaRDD<T> values) {
        RDD<T> rdd = values.rdd();
        OfTwo<TaskContext, scala.collection.Iterator<T>, byte[]> write = new OfTwo<>((context, own) -> {
            List<T> partition = new ArrayList<>();
            JavaConverters.asJavaIterator(own).forEachRemaining(partition::add);
            return Serialized.write(partition);
        });
        List<T> all = new ArrayList<>();
        for (Object partition : (Object[]) rdd.context().runJob(rdd, write, Rdds.<byte[]>tag())) {
            all.addAll(Serialized.<List<T>>read((byte[]) partition));
        }
        return all;
    }

    private static <T> ClassTag<T> tag() {
        return ClassTag$.MODULE$.apply(Object.class);
    }

    private static final class OfOne<T, R> extends AbstractFunction1<T, R> implements Serializable {
        private static final long serialVersionUID = 1;
        private final Task<T, R> task;

        OfOne(Task<T, R> task) {
            this.task = task;
        }

        @Override
        public R apply(T value) {
            return task.apply(value);
        }
    }

    private static final class OfTwo<T, U, R> extends AbstractFunction2<T, U, R> implements Serializable {
        private static final long serialVersionUID = 1;
        private final Task.Pair<T, U, R> task;

        OfTwo(Task.Pair<T, U, R> task) {
            this.task = task;
        }

        @Override
        public R apply(T first, U second) {
            return task.apply(first, second);
        }
    }
}
