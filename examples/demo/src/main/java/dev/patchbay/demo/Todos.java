package dev.patchbay.demo;

import dev.patchbay.Call;
import dev.patchbay.NamespaceConfig;
import dev.patchbay.Refusal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.core.type.TypeReference;

/** One list for everybody. Handlers of different clients run at the same time, hence the lock. */
final class Todos {
    record Todo(int id, String text, boolean done) {}

    private static final int MAX_TODOS = 100;
    private static final TypeReference<List<Todo>> TODO_LIST = new TypeReference<>() {};

    private final Map<Integer, Todo> todos = new LinkedHashMap<>();
    private int lastId;

    void declare(NamespaceConfig root) {
        root.topic("todos").event("todos", TODO_LIST);
        root.reply("todos:list", call -> list()).returns(TODO_LIST);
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
        call.to("todos").emit("todos", list());
    }

    private synchronized void toggle(Call call, int id) {
        todos.computeIfPresent(id, (key, todo) -> new Todo(id, todo.text(), !todo.done()));
        call.to("todos").emit("todos", list());
    }

    private synchronized void remove(Call call, int id) {
        todos.remove(id);
        call.to("todos").emit("todos", list());
    }
}
