package example;

import dev.patchbay.On;
import dev.patchbay.spring.PatchbayController;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class Greeter {
    public static void main(String[] args) {
        SpringApplication.run(Greeter.class, args);
    }

    @PatchbayController
    static class Greetings {
        @On
        String greet(String name) {
            return "Hello from Spring, " + name;
        }
    }
}
