<script setup lang="ts">
import ChatRoom from "./components/ChatRoom.vue";
import FailureNotice from "./components/FailureNotice.vue";
import PageHeader from "./components/PageHeader.vue";
import ReportJob from "./components/ReportJob.vue";
import TodoList from "./components/TodoList.vue";
</script>

<template>
  <div class="page">
    <PageHeader />
    <main>
      <TodoList class="todos" />
      <ChatRoom class="chat" />
      <ReportJob class="report" />
    </main>
    <FailureNotice />
  </div>
</template>

<style scoped>
.page {
  display: grid;
  gap: 1.5rem;
  max-width: 70rem;
  margin: 0 auto;
  padding: clamp(1rem, 3vw, 2rem);
}

main {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 1.25rem;
}

@media (width < 48rem) {
  .todos,
  .chat {
    max-height: 30rem;
  }
}

@media (width >= 48rem) {
  main {
    grid-template:
      "todos chat" minmax(0, 1fr)
      "report chat" auto / minmax(0, 1fr) minmax(0, 1fr);
    height: clamp(30rem, 100vh - 9rem, 46rem);
  }

  .todos {
    grid-area: todos;
  }

  .chat {
    grid-area: chat;
  }

  .report {
    grid-area: report;
  }
}
</style>
