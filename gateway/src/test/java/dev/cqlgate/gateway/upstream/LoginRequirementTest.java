package dev.cqlgate.gateway.upstream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cqlgate.concurrent.ManualClock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LoginRequirementTest {
  private final ManualClock clock = new ManualClock();
  private final List<CompletableFuture<Boolean>> questions = new ArrayList<>();
  private final LoginRequirement requirement = new LoginRequirement(this::ask, clock);

  @Test
  void sixtyCallersShareOneQuestion() {
    List<CompletableFuture<Boolean>> answers = Stream.generate(requirement::get).limit(60).toList();

    assertThat(questions).hasSize(1);
    questions.get(0).complete(true);
    assertThat(answers).allSatisfy(answer -> assertThat(answer).isCompletedWithValue(true));
  }

  @Test
  void aRecentAnswerServesWhileItIsRefreshed() {
    learnThatNoLoginIsNeeded();
    clock.advance(LoginRequirement.REFRESH_AFTER);

    assertThat(requirement.get()).isCompletedWithValue(false);
    questions.get(1).complete(true);
    assertThat(requirement.get()).isCompletedWithValue(true);
    assertThat(questions).hasSize(2);
  }

  @Test
  void anOldAnswerServesOnlyInAnOutage() {
    learnThatNoLoginIsNeeded();
    clock.advance(LoginRequirement.MAX_AGE);

    CompletableFuture<Boolean> answer = requirement.get();

    assertThat(answer).isNotDone();
    questions.get(1).completeExceptionally(new IllegalStateException("down"));
    assertThat(answer).isCompletedWithValue(false);
  }

  @Test
  void aFirstQuestionThatFailsIsAskedAgain() {
    CompletableFuture<Boolean> first = requirement.get();
    questions.get(0).completeExceptionally(new IllegalStateException("down"));

    assertThat(first).isCompletedExceptionally();
    assertThat(requirement.get()).isNotDone();
    assertThat(questions).hasSize(2);
  }

  private void learnThatNoLoginIsNeeded() {
    CompletableFuture<Boolean> answer = requirement.get();
    questions.get(0).complete(false);
    assertThat(answer).isCompletedWithValue(false);
  }

  private CompletableFuture<Boolean> ask() {
    CompletableFuture<Boolean> question = new CompletableFuture<>();
    questions.add(question);
    return question;
  }
}
