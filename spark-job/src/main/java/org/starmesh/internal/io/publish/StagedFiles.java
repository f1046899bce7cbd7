package org.starmesh.internal.io.publish;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.io.publish.StagedSections.FileBatch;

/** The files of a folder that is not yet published, and the names that they will have. A name may begin with one subfolder. */
public final class StagedFiles {
    private final StagedSections pieces;
    private final Map<String, Path> files = new TreeMap<>();
    private final SortedSet<String> subfolders = new TreeSet<>();

    /** The folders that tasks filled. Their files may be too many for the driver, so it lists one folder at a time. */
    private final List<FileBatch> batches = new ArrayList<>();

    StagedFiles(StagedSections pieces) {
        this.pieces = pieces;
    }

    /** Has the tasks write the bytes of their files, which are given by name. */
    public void add(Shards<Map<String, byte[]>> named) {
        batches.addAll(pieces.writeFolders(named));
    }

    /** A file that the driver has at hand. */
    public void add(String name, byte[] bytes) {
        try {
            add(name, pieces.put(bytes));
        } catch (IOException e) {
            throw pieces.target().failure(e);
        }
    }

    void add(String name, Path staged) {
        addSubfolder(name.substring(0, Math.max(0, name.indexOf('/'))));
        files.put(name, staged);
    }

    /** A subfolder that exists even without files. The empty name stands for the folder itself. */
    void addSubfolder(String name) {
        if (!name.isEmpty()) {
            subfolders.add(name);
        }
    }

    /** Moves the files into a new folder, and returns their number. */
    int moveTo(Path folder) throws IOException {
        Store store = pieces.target().store();
        store.makeFolder(folder);
        Set<String> made = new HashSet<>();
        int count = move(subfolders, files, folder, made);
        for (FileBatch batch : batches) {
            Path from = new Path(pieces.folder(), batch.name());
            List<String> inner = new ArrayList<>();
            Map<String, Path> some = new TreeMap<>();
            for (String entry : store.walk(from)) {
                if (entry.endsWith("/")) {
                    inner.add(entry.substring(0, entry.length() - 1));
                } else {
                    some.put(entry, new Path(from, entry));
                }
            }
            if (some.size() != batch.files()) {
                throw new IOException("files of the new output have gone, so this run published nothing");
            }
            count += move(inner, some, folder, made);
        }
        for (String subfolder : made) {
            store.sync(new Path(folder, subfolder));
        }
        return count;
    }

    /** Makes those of the subfolders that are not yet {@code made}, moves the files, and returns their number. */
    private int move(Collection<String> needed, Map<String, Path> some, Path folder, Set<String> made)
            throws IOException {
        Store store = pieces.target().store();
        for (String subfolder : needed) {
            if (made.add(subfolder)) {
                store.makeFolder(new Path(folder, subfolder));
            }
        }
        List.copyOf(some.entrySet()).parallelStream().forEach(file -> {
            try {
                store.sync(file.getValue());
                store.move(file.getValue(), new Path(folder, file.getKey()));
            } catch (IOException e) {
                throw pieces.target().failure(e);
            }
        });
        return some.size();
    }
}
