package org.starmesh.internal.pipeline.lod;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/** What one task has of one level, in the order of the leaves. */
record LodShard<T>(int number, List<T> items) implements Serializable {
    <R> LodShard<R> map(Function<T, R> change) {
        return new LodShard<>(number, items.stream().map(change).toList());
    }
}
