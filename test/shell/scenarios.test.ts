import { MAIN_SHELLS } from "../support/dialects.ts";
import { runScenarios } from "./scenarios.ts";

for (const shell of MAIN_SHELLS) runScenarios(shell);
