package org.starmesh.internal.spark;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Queue;
import org.starmesh.internal.flow.Task;

/** Iterators that hold on to no value once they have handed it out. */
final class Iterators {
    private Iterators() {}

    static <T, R> Iterator<R> draining(Collection<T> values, Task<T, R> task) {
        Queue<T> left = new ArrayDeque<>(values);
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return !left.isEmpty();
            }

            @Override
            public R next() {
                return task.apply(left.remove());
            }
        };
    }

    /** The results for each value in turn. The task takes a value and its index. */
    static <T, R> Iterator<R> flattened(Iterator<T> values, Task.Pair<T, Integer, Iterator<R>> task) {
        return new Iterator<>() {
            private Iterator<R> results = Collections.emptyIterator();
            private int index;

            @Override
            public boolean hasNext() {
                while (!results.hasNext() && values.hasNext()) {
                    results = task.apply(values.next(), index++);
                }
                return results.hasNext();
            }

            @Override
            public R next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return results.next();
            }
        };
    }

    static <T, U, R> Iterator<R> zipped(Iterator<T> firsts, Iterator<U> seconds, Task.Pair<T, U, R> task) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                boolean more = firsts.hasNext();
                if (more != seconds.hasNext()) {
                    throw new IllegalStateException("zipped shards differ in number");
                }
                return more;
            }

            @Override
            public R next() {
                return task.apply(firsts.next(), seconds.next());
            }
        };
    }
}
