import { OTHER_SHELLS } from "../support/other-dialects.ts";
import { runScenarios } from "./scenarios.ts";

for (const shell of OTHER_SHELLS) runScenarios(shell);
