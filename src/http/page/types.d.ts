// The parts of the API's answers that the page reads. openapi.yaml describes them all.

type Counts = Record<string, number>;

interface Position { line: number; column: number; excerpt: string }

interface Solution {
  equation: string;
  field: { generator: string; minimal_polynomial: string } | null;
  constant: string;
  pinch_points: number;
  glued: Counts;
  real_embeddings: { generator: string; equation: string }[];
}

interface Reconstruction {
  degree: number;
  variables: string[];
  silhouette: Counts;
  scope: string;
  complete: boolean;
  solution_count: number;
  surfaces: Solution[];
  choices: { possible: string; run: number };
  notes: string[];
}

interface Job {
  id: string;
  status: "queued" | "running" | "succeeded" | "failed" | "cancelled";
  degree: number;
  created_at: string;
  reading: { notes: string[] };
  progress: { stage: string | null; choices_planned: number; choices_finished: number; silhouette: Counts | null };
  solution_count: number | null;
  error: { code: string; detail: string } | null;
  timings: { queued_ms: number | null; compute_ms: number | null; stages: { name: string; ms: number }[] };
  result: Reconstruction | null;
}

interface Choice { index: number; description: string; succeeded: boolean; reason: string; ms: number }

interface Model { terms: number[][]; origin: number[]; scale: number[]; radius: number }
