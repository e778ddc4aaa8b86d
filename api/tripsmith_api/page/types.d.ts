// What the page reads and writes of the public API, and its own state. Only tsc reads this file.

interface Spot {
  id: string;
  name?: string;
  lat?: number | null;
  lon?: number | null;
}

/** A catalog's row, or a request's place. */
interface Place extends Spot {
  kind?: string;
  visit_minutes?: number;
  opening_hours?: unknown;
  rating?: number | null;
  cost?: number;
  tags?: string[];
  note?: string | null;
  url?: string | null;
  must_visit?: boolean;
  day?: number;
  at?: string;
  meal?: string | string[] | null;
  when?: string;
  entry_times?: string[];
  after?: string[];
  suggested?: boolean;
  guessed?: string[];
  matched_name?: string;
}

interface Break {
  name: string;
  minutes: number;
  from: string;
  to: string;
}

interface DayRequest {
  start_time?: string;
  end_time?: string;
  from?: string | Spot;
  to?: string | Spot;
  open_end?: boolean;
  max_busy_minutes?: number;
}

/** A request, with every place as an object. */
interface Trip {
  catalog?: string;
  title?: string;
  currency?: string;
  hotel?: string | Spot;
  hotels?: (string | Spot)[];
  max_hotel_changes?: number;
  places: Place[];
  days?: number | DayRequest[];
  start_date?: string;
  weekday?: string;
  start_time?: string;
  end_time?: string;
  pace?: string;
  interests?: Record<string, number>;
  breaks?: Break[];
  budget?: number;
  max_walk_km?: number;
  suggest?: number;
  travel?: { mode?: string };
  weights?: Record<string, number>;
  coverage?: string;
  solver?: { algorithm?: string; seed?: number; time_limit_seconds?: number };
}

interface Leg {
  mode: string;
  line: string | null;
  headsign: string | null;
  from: { name: string; platform?: string | null };
  to: { name: string };
  depart: string;
  arrive: string;
  meters?: number | null;
  path?: string | null;
  stops?: number;
  color?: string | null;
  headway_seconds?: number | null;
  stay_on_board?: boolean;
}

interface Stop extends Place {
  kind: string;
  name: string;
  arrive: string;
  start: string;
  end: string;
  travel_seconds: number;
  travel_mode?: string | null;
  travel_meters?: number | null;
  free_seconds?: number;
  booked?: boolean;
  meal?: string | null;
  during?: string | null;
  path?: string | null;
  legs?: Leg[];
  nearby?: (Place & { walk_meters: number })[];
}

interface Day {
  day: number;
  date: string | null;
  holiday?: string | null;
  from: Spot;
  to: Spot;
  start: string;
  end: string;
  open_end?: boolean;
  busy_seconds?: number;
  busy_limit_seconds?: number | null;
  walk_meters?: number;
  return_seconds: number;
  return_mode?: string | null;
  return_meters?: number | null;
  return_path?: string | null;
  return_legs?: Leg[];
  done?: { name: string }[];
  stops: Stop[];
}

interface Remedy {
  day: number;
  drop?: string[];
  add_minutes?: number;
}

interface Skipped extends Place {
  reason: string;
  message: string;
  remedies?: Remedy[];
}

interface Result {
  pace?: string | null;
  fitness: number;
  utilities: Record<string, number>;
  summary: {
    requested: number;
    visited: number;
    cost: number;
    travel_seconds: number;
    walk_meters?: number;
    worth_share?: number;
  };
  currency?: string | null;
  travel_mode: string;
  attribution?: string | null;
  days: Day[];
  skipped: Skipped[];
  warnings: { code: string; message: string; ids: string[] }[];
  hotel_alternatives?: (Spot & { extra_travel_seconds: number; keeps_plan?: boolean })[];
  changes?: {
    added: string[];
    removed: string[];
    moved: { id: string; from_day: number; to_day: number }[];
  };
  solver: { algorithm: string; iterations: number; seconds: number; stopped_by: string | null };
}

interface Job {
  id: string;
  parent_id?: string | null;
  status: string;
  finished_at: string | null;
  result: Result | null;
  error: { code: string; message: string; places?: string[] } | null;
}

interface Catalog {
  name: string;
  description?: string | null;
  own: boolean;
  place_count: number;
  hotel_count: number;
  region?: {
    bounds: [number, number, number, number];
    modes: string[];
    transit: { first_date: string; last_date: string } | null;
    attribution: string;
  } | null;
  places?: Place[];
  hotels?: Place[];
  notes?: string[];
}

interface Share {
  url: string;
  expires_at: string;
}

/** `pointer` is a JSON Pointer into the request, but with a place's id where its index would be. */
interface Fault {
  pointer: string;
  detail: string;
}

interface RecentTrip {
  key: string;
  /** Its latest jobs, the current one last. */
  jobs: string[];
  sharedJob?: string;
  name: string;
  trip: Trip;
  /** How many places its plan visits. */
  visited?: number;
}

/** What a search box holds, and what was found for it. */
interface Search {
  query: string;
  tag: string;
  places: Place[] | null;
  advice: string;
}

type Dialog =
  | { kind: "place"; place: Place; isNew: boolean; faults: Fault[] }
  | { kind: "day"; number: number; day: DayRequest; faults: Fault[] }
  | { kind: "share"; share: Share | null; isLoaded: boolean; message: string }
  | { kind: "export"; message: string }
  | { kind: "trips" };

interface State {
  settings: {
    tile_url: string;
    tile_attribution: string;
    day_colours: string[];
    defaults?: Defaults;
  };
  isReady: boolean;
  view: "trip" | "places" | "plan";
  catalogs: Catalog[];
  brokenCatalogs: { name: string; detail: string }[];
  catalog: Catalog | null;
  tags: string[];
  upload: { file: File; hints: Record<string, string>; isBusy: boolean; error: string } | null;
  /** The request as the person has left it. */
  trip: Trip;
  job: Job | null;
  /** While a plan is being made. */
  progress: { fraction: number | null } | null;
  faults: Fault[];
  notice: { text: string; isError?: boolean; canUndo?: boolean } | null;
  redo: string[];
  search: Search;
  /** The open picker of a hotel or of a day's end. */
  picker: (Search & { pointer: string }) | null;
  shownDay: number | null;
  selected: string | null;
  showsAllLeftOut: boolean;
  showsAllIdeas: boolean;
  /** On a phone, where the map has only the top of the screen. */
  isMapLarge: boolean;
  dialog: Dialog | null;
  outage: string;
  keyPrompt: { wasRefused: boolean; submit: (key: string) => void } | null;
}

interface View {
  tag: string;
  // biome-ignore lint/suspicious/noExplicitAny: attributes, handlers and styles are of every type.
  props: Record<string, any>;
  children: Child[];
}

type Child = View | string | number | boolean | null | undefined | Child[];

type InputChange = Event & { target: HTMLInputElement };

interface Defaults {
  pace: string;
  lunch: Break;
  suggested_per_day: number;
}
