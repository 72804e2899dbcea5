package dev.patchbay.demo;

import dev.patchbay.Call;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Refusal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One list for everybody. Handlers of different clients run at the same time, hence the lock. */
final class Todos {
    record Todo(int id, String text, boolean done) {}

    private static final int MAX_TODOS = 100;

    private final Map<Integer, Todo> todos = new LinkedHashMap<>();
    private int lastId;

    void declare(NamespaceConfig root) {
        root.reply("todos:list", call -> list());
        root.on("todos:add", String.class, this::add);
        root.on("todos:toggle", Integer.class, this::toggle);
        root.on("todos:remove", Integer.class, this::remove);
    }

    private synchronized List<Todo> list() {
        return List.copyOf(todos.values());
    }

    private synchronized void add(Call call, String text) {
        if (todos.size() == MAX_TODOS) {
            throw new Refusal("The list is full. Remove a todo first.");
        }
        Todo todo = new Todo(++lastId, Text.require("todo", text, 200), false);
        todos.put(todo.id(), todo);
        call.namespace().emit("todos", list());
    }

    private synchronized void toggle(Call call, int id) {
        todos.computeIfPresent(id, (key, todo) -> new Todo(id, todo.text(), !todo.done()));
        call.namespace().emit("todos", list());
    }

    private synchronized void remove(Call call, int id) {
        todos.remove(id);
        call.namespace().emit("todos", list());
    }
}
