# yaml-language-server: $schema=../schemas/language.json
# Indonesian, model-translated from English. No native speaker has reviewed it.

defines_language: id

# How numbers, dates and times are written. Weekdays begin with Sunday.
formats:
  direction: ltr
  thousands_separator: .
  decimal_separator: ','
  lakhs: false
  months:
    [
      Januari,
      Februari,
      Maret,
      April,
      Mei,
      Juni,
      Juli,
      Agustus,
      September,
      Oktober,
      November,
      Desember,
    ]
  weekdays: [Minggu, Senin, Selasa, Rabu, Kamis, Jumat, Sabtu]
  date: '{day} {month} {year}'
  at: pukul
  am: pagi
  pm: siang
  before_clock_change: sebelum pergantian jam
  after_clock_change: setelah pergantian jam
  yes: ya
  no: tidak

# Words that people type. Those of English, Portuguese and Spanish are always read.
words:
  greeting:
    [halo, hai, selamat pagi, selamat siang, selamat sore, selamat malam, permisi, assalamualaikum]
  please: [tolong, mohon, dong, ya]
  thanks: [terima kasih, terima kasih banyak, terimakasih, makasih, trims]
  cancel: [batal, tidak jadi, gak jadi, nggak jadi]
  more: [lainnya, berikutnya, selanjutnya]
  doubt:
    [
      tidak,
      tak,
      jangan,
      bukan,
      belum,
      gak,
      nggak,
      tunggu,
      batal,
      kalau,
      jika,
      atau,
      mungkin,
      nanti,
      besok,
      maaf,
      setiap,
      setengah,
      puluh,
      belas,
      ratus,
      ribu,
      rb,
      juta,
      jt,
      miliar,
    ]
  stop: [berhenti, hentikan]
  unsubscribe: [berhenti berlangganan, berhenti langganan, hentikan pesan]
  start: [mulai, berlangganan]
  agent:
    [
      agent,
      agen,
      petugas,
      operator,
      cs,
      manusia,
      layanan pelanggan,
      bicara dengan petugas,
      bicara dengan agen,
      saya mau bicara dengan petugas,
    ]
  bot: [bot, robot, asisten]

# Words inside amounts, dates and times, with the English that they are read as.
values:
  hari ini: today
  besok: tomorrow
  kemarin: yesterday
  lusa: day after tomorrow
  tanggal: ''
  jam: at
  sore: in the afternoon
  malam: at night
  ribu: thousand
  rb: thousand
  juta: million
  jt: million
  rp: IDR
  rp.: IDR
  rupiah: IDR
  iya: yes
  nggak: no
  gak: no

# The built-in commands. Phrases are added to those that exist, and the first is shown.
built_ins:
  help:
    phrases: [bantuan, 'bantuan {topic}', selamat pagi, selamat siang, selamat sore, selamat malam]
    summary: Yang bisa Anda lakukan di sini
  confirm:
    phrases: ['konfirmasi {code}']
    summary: Konfirmasi dengan kode
  yes:
    phrases: [ya, iya, konfirmasi]
    summary: Konfirmasi
  no:
    phrases: [tidak, batalkan, 'batalkan {id}', nggak, gak]
    summary: Batalkan
  pending:
    phrases: [tertunda]
    summary: Yang masih tertunda
  history:
    phrases: [riwayat]
    summary: Perintah terakhir Anda
  status:
    phrases: [status, 'status {id}']
    summary: Status sebuah perintah
  why:
    phrases: ['mengapa {id}', mengapa, 'kenapa {id}', kenapa]
    summary: Mengapa hasilnya begitu
  again:
    phrases: [ulangi, 'ulangi {id}']
    summary: Lakukan sekali lagi
  retry:
    phrases: ['coba lagi {id}']
    summary: Coba lagi perintah yang gagal
  undo:
    phrases: ['urungkan {id}']
    summary: Urungkan perintah
  approve:
    phrases: ['setujui {id}']
    summary: Setujui perintah
  deny:
    phrases: ['tolak {id}']
    summary: Tolak perintah
  language:
    phrases: ['bahasa {name}']
    summary: Pilih bahasa Anda
  evidence:
    phrases: ['bukti {id}']
    summary: Catatan sebuah perintah
  trace:
    phrases: ['lacak {correlation}']
    summary: Lacak ID korelasi
  unresolved:
    phrases: [belum pasti]
    summary: Yang belum pasti
  grant:
    phrases: ['berikan {role} kepada {phone}']
    summary: Berikan peran
    reply: '{phone} sekarang memiliki peran {role}.'
  revoke:
    phrases: ['cabut {role} dari {phone}']
    summary: Cabut peran
    reply: '{phone} tidak lagi memiliki peran {role}.'
  reinstate:
    phrases: ['pulihkan {person}']
    summary: Pulihkan peran ditahan
    reply: |-
      {person} tidak lagi ditahan. Peran yang dikembalikan:
      {result.roles}
    empty:
      roles: Tidak ada yang ditahan.
  pause:
    phrases: ['jeda {command}']
    summary: Jeda sebuah perintah
    reply: '{command} dijeda.'
  resume:
    phrases: ['lanjutkan {command}']
    summary: Aktifkan lagi perintah
    reply: '{command} dapat digunakan lagi.'
  resolve:
    phrases: ['selesaikan {id} {outcome}']
    summary: Tetapkan atau koreksi hasil
    reply: '{id} sekarang tercatat sebagai: {outcome}.'

# The arguments of built-in commands.
arguments:
  topic:
    label: perintah
  code:
    label: kode
    ask: Berapa kodenya?
  id:
    ask: Perintah yang mana? Kirim ID-nya. *riwayat* menampilkan perintah Anda.
  name:
    label: nama
    ask: Bahasa apa?
  correlation:
    label: ID korelasi
  role:
    label: peran
    ask: Peran apa?
  phone:
    label: telepon
  person:
    label: orang
  command:
    label: perintah
    ask: Perintah yang mana?
  outcome:
    label: berhasil|gagal
    ask: Apa yang ditampilkan penyedia?
    labels:
      done: berhasil
      failed: gagal

# What the prompts of built-in commands show.
facts:
  number: Nomor
  account: Akun WhatsApp
  roles: Peran
  on_record: Tercatat saat ini
  followed_by: Dicoba lagi atau diurungkan sesudahnya, oleh

# How the prompt of resolve names the state of a payment.
on_record:
  unsent: belum dikirim
  unknown: belum diketahui
  pending: tertunda di penyedia, dan masih mungkin berhasil
  done: berhasil
  failed: gagal
  reversed: dibalik

# Keep every {placeholder}. A word between * and * is one that the reader is to send.
texts:
  state:
    awaiting_confirmation: Perlu konfirmasi
    awaiting_step_up: Perlu kode
    awaiting_approval: Perlu persetujuan
    executing: Sedang diproses
    outcome_unknown: Belum diketahui
    executed: Selesai
    failed: Gagal
    rejected: Tidak dijalankan
    discarded: Tidak dilanjutkan
    expired: Kedaluwarsa
    compensated: Diurungkan
    refused: Ditolak
    cancelled: Dibatalkan
  reason:
    unknown_sender: Nomor ini tidak terdaftar di sini.
    missing_scope: Anda tidak diizinkan melakukan ini. Admin dapat memberi Anda peran yang diperlukan.
    paused: Admin sedang menjeda perintah ini.
    idempotency_conflict: Hal yang sama pernah dikirim dengan catatan berbeda.
    discarded: Perintah ini tidak dilanjutkan.
    expired: Tidak ada jawaban sampai batas waktu.
    too_many_guesses: Terlalu banyak kode yang salah.
    totp_locked: Terlalu banyak kode yang salah. Tunggu 15 menit, lalu kirim lagi perintahnya.
    denied: Pemberi persetujuan menolaknya.
    no_approver: Ini perlu persetujuan, dan tidak ada orang lain yang bisa memberikannya. Hubungi admin.
    approvers_opted_out: Ini perlu persetujuan, dan semua yang bisa memberikannya telah mematikan pesan. Minta salah satunya mengirim START, lalu kirim lagi.
    opted_out: Ini perlu jawaban Anda, dan Anda telah mematikan pesan.
    no_authenticator: Ini perlu kode dari aplikasi autentikator. Minta admin menyiapkannya untuk Anda.
    definition_changed: Definisi perintah berubah selama menunggu.
    stale_revision: Sudah ada perubahan sejak ini diminta.
    original_took_effect: Percobaan sebelumnya ternyata sampai ke penyedia.
    overlap: Perintah lain yang meminta hal yang sama dimulai selama ini menunggu.
    same_took_effect: Perintah sebelumnya yang meminta hal yang sama ternyata sampai ke penyedia, jadi yang ini tidak saya kirim.
    bad_argument: Salah satu nilainya tidak dapat dikirim ke penyedia.
    handler_error: Terjadi kesalahan di pihak kami.
    amount_not_supported: Penyedia tidak dapat menerima jumlah itu.
    card_declined: Kartu ditolak.
    link_expired: Tautan pembayaran kedaluwarsa sebelum dibayar.
    delayed_payment_failed: Pembayaran sudah dimulai, tetapi tidak berhasil.
    payer_timed_out: Pembayaran tidak disetujui sampai batas waktu.
    payer_cancelled: Permintaan pembayaran dibatalkan di ponsel.
    payer_lacks_funds: Saldo tidak cukup untuk pembayaran ini.
    payer_wrong_pin: PIN salah.
    payer_busy: Ponsel sedang menangani permintaan lain. Tunggu satu menit.
    provider_refused: Penyedia menolaknya.
    provider_unreachable: Penyedia tidak dapat dihubungi.
    not_found_at_provider: Penyedia tidak memiliki catatannya.
    resolved_failed: Admin sudah memeriksa, dan ini tidak berhasil.
    overruled: Admin sudah memeriksa, dan mencatatnya sebagai tidak dibayar.
    stopped_by_admin: Admin menghentikannya sebelum dikirim.
    reversed: Pembayaran dibalik, jadi uangnya kembali ke asalnya.
    original_reversed: Yang hendak diurungkan ternyata tidak berlaku, jadi ini tidak saya kirim.
    awaiting_payer: Masih menunggu pembayaran.
    link_lost: Penyedia sudah menerimanya, tetapi tautan atau kode pembayarannya tidak sampai ke saya. Admin sudah diberi tahu.
    erased: Detailnya sudah dihapus, jadi hasilnya tidak dapat diubah lagi.
    changed_later: 'Ini kemudian diubah, jadi rincian ini mungkin tidak berlaku lagi.'
    cancelled_in_part: Sebagiannya kemudian dibatalkan.
    undone: Ini kemudian diurungkan.
    beyond_rights: Peran atau orang itu memiliki hak yang tidak Anda miliki.
    last_admin: Itu admin terakhir. Jadikan orang lain admin terlebih dahulu.
    no_such_person: Tidak ada orang dengan nomor atau ID itu di sini.
    nothing_held: Orang itu tidak memiliki peran yang ditahan.
    no_such_effect: Perintah itu tidak mengirim apa pun ke penyedia.
    still_in_flight: Masih dalam perjalanan ke penyedia. Coba lagi nanti.
    too_early: Penyedia mungkin masih memprosesnya. Coba lagi dalam {wait}.
    already_settled: Hasilnya sudah diketahui.
    facts_changed: Detailnya berubah selama menunggu jawaban.
    edited: Pengirimnya mengedit atau menghapus pesan selama ini menunggu.
    withdrawn: Pengirimnya membatalkannya, atau mengedit atau menghapus pesan, sebelum dikirim. Saya tidak mengirimnya.
    cancelled: Ini kemudian dibatalkan.
    time_passed: Waktu itu sudah lewat. Kirim perintahnya dengan waktu yang akan datang.
    time_not_offered: Waktu itu tidak tersedia lagi. Kirim perintahnya dengan waktu lain.
  cause:
    forwarded: Saya bertanya karena pesan Anda adalah pesan yang diteruskan.
    old_message: Saya bertanya karena pesan Anda sudah lebih dari 10 menit.
    target_changed: Saya bertanya karena ini berubah setelah Anda menulis.
    definition_changed: Saya bertanya lagi karena perintahnya telah diubah.
    rekeyed: Perintah ini baru saja diubah, jadi saya tidak tahu apakah Anda pernah mengirimnya. Periksa *riwayat* dahulu.
    restored: Catatan kami dipulihkan dari cadangan, jadi saya mungkin lupa perintah terbaru. Jika Anda sudah diberi tahu bahwa ini selesai, jangan konfirmasi.
    overlap: '{id} meminta hal yang sama ({state}). Lanjutkan hanya jika memang harus terjadi dua kali.'
    loose_match: Ini yang saya temukan dari kata-kata Anda. Periksa apakah ini yang Anda maksud.
    assembled: Periksa apakah saya menyusunnya dengan benar.
    repeat: Ini sengaja menjalankan {id} sekali lagi.
    other_note: Ini terpisah dari {id}, yang catatannya berbeda.
    retry: Ini mencoba lagi {id}.
    undo: 'Ini mengurungkan {id}: {what}'
    facts_changed: Saya bertanya lagi karena detailnya berubah. Mohon dibaca.
    edited: Anda mengedit atau menghapus pesan setelah yang ini, dan saya tidak tahu yang mana. Periksa apakah ini masih yang Anda inginkan.
    new_day: Sekarang baru lewat tengah malam, jadi periksa tanggalnya. Jika Anda juga mengirim ini sebelum tengah malam, itu perintah yang lain.
  objection:
    unknown_sender: Nomor ini tidak terdaftar di sini. Minta pihak usaha menambahkan Anda.
    missing_scope: Anda tidak diizinkan melakukan ini. Admin dapat memberi Anda peran yang diperlukan.
    paused: Admin sedang menjeda perintah ini.
    no_such_command: Saya tidak menemukan perintah {id} milik Anda. Kirim *riwayat* untuk melihatnya.
    nothing_shown: Tidak ada perintah sebelumnya. Kirim *bantuan* untuk melihat yang bisa Anda lakukan.
    nothing_open: Tidak ada yang menunggu jawaban Anda. Kirim *riwayat* untuk melihat perintah Anda.
    several_open: Ada lebih dari satu perintah yang menunggu. Gunakan tombolnya, atau kirim *tertunda* untuk melihatnya.
    needs_code: Jawaban ya saja tidak cukup untuk {id}. Ketuk Konfirmasi, atau kirim *konfirmasi* dan kodenya.
    answer_too_old: Anda menulis itu sebelum saya bertanya tentang {id}, jadi tidak dihitung. Mohon jawab lagi.
    answer_forwarded: Jawaban yang diteruskan tidak dihitung. Mohon ketik sendiri.
    invalid_token: Tombol itu tidak berlaku untuk Anda. Tidak ada yang dilakukan.
    wrong_code: Kode itu salah. Tidak ada yang dilakukan. Periksa lagi, atau ketuk Konfirmasi.
    wrong_totp: Kode itu salah. {id} masih menunggu kode dari aplikasi autentikator Anda.
    used_totp: Kode itu sudah dipakai. Tunggu kode berikutnya, lalu kirim untuk {id}.
    own_command: '{id} milik Anda, jadi orang lain yang harus menyetujui atau menolaknya.'
    not_executed: '{id} belum dijalankan. Kirim *status {id}* untuk melihat statusnya.'
    not_known: Hasil {id} belum diketahui, jadi saya tidak melakukan apa pun. Kirim *status {id}* untuk melihat statusnya.
    nothing_to_repeat: '{id} tidak berhasil, jadi tidak ada yang bisa diulangi. Untuk mencobanya lagi, kirim *coba lagi {id}*'
    not_failed: '{id} tidak gagal, jadi saya tidak akan mencobanya lagi. Kirim *status {id}* untuk melihat statusnya.'
    never_started: '{id} tidak pernah dimulai. Kirim saja perintahnya lagi.'
    was_conflict: '{id} tidak pernah dimulai, karena hal yang sama pernah dikirim dengan catatan berbeda. Untuk yang kedua, kirim *ulangi {id}*'
    no_undo: '{id} tidak dapat diurungkan dari sini.'
    is_undo: '{id} sendiri adalah pengurungan, jadi tidak dapat diulangi atau diurungkan.'
    erased: Detail {id} sudah dihapus, jadi tidak ada yang bisa dilakukan dengannya. Tidak ada yang diubah.
    superseded: Itu sudah ditangani. Tidak ada yang diulangi.
    definition_changed: Perintahnya sudah berubah sejak {id}. Mohon ketik ulang.
    tampered: Catatan {id} tidak lolos pemeriksaan keamanan, jadi saya tidak melakukan apa pun. Admin sudah diberi tahu.
    still_going: '{id} belum berakhir, jadi saya tidak melakukan apa pun. Kirim ini lagi setelah berakhir.'
    cancelled: '{id} sudah dibatalkan, jadi tidak ada yang perlu diurungkan.'
  button:
    confirm: Konfirmasi
    discard: Batalkan
    approve: Setujui
    deny: Tolak
    choose: Pilih
    more: Lainnya
    leaveOut: Lewati
    tryAgain: Coba lagi
  unit:
    second: detik
    minute: menit
    hour: jam
    day: hari
  or: atau
  command:
    note: 'Catatan: {note}'
    noteOfUndone: 'Catatannya: {note}'
    confirmSimple: Dalam {time}, ketuk Konfirmasi, atau kirim *ya* atau *konfirmasi {code}*
    confirmStrict: Dalam {time}, ketuk Konfirmasi atau kirim *konfirmasi {code}*
    confirmElsewhere: Ini menunggu konfirmasi pengirimnya.
    lapsed: Ini perlu jawaban, tetapi saya tidak dapat menghubungi Anda tepat waktu. Kirim *status {id}* untuk melihat statusnya.
    askTotp: Kirim kode 6 digit dari aplikasi autentikator Anda, atau *tidak* untuk membatalkannya.
    fromApi: Sistem lain meminta ini atas nama Anda.
    askApproval: '{who} meminta persetujuan Anda.'
    approveHow: Dalam {time}, ketuk tombol, atau kirim *setujui {id}* atau *tolak {id}*
    awaitsApproval: Ini menunggu persetujuan. Saya akan mengabarkan jawabannya.
    approved: Anda menyetujui {id}. Pengirimnya akan diberi tahu hasilnya.
    executing: Saya akan mengabarkan hasilnya.
    slow: Ini lebih lama dari biasanya. Mohon jangan lakukan dengan cara lain. Saya akan mengabarkan hasilnya.
    accepted: Penyedia sedang memprosesnya. Mohon jangan lakukan dengan cara lain. Saya akan mengabarkan hasilnya.
    cannotStop: Ini mungkin sudah sampai ke penyedia, jadi saya tidak dapat menghentikannya.
    unknown: Penyedia tidak memberi jawaban yang jelas, jadi ini mungkin berhasil, mungkin tidak. Mohon jangan membayar atau melakukannya dengan cara lain. Saya akan mengabari begitu hasilnya diketahui.
    corrected: 'Koreksi: saya bilang ini gagal, tetapi ternyata berhasil. Mohon jangan kirim lagi.'
    overturned: 'Koreksi: saya bilang ini selesai, tetapi ternyata tidak berlaku.'
    standsAgain: 'Koreksi: saya bilang {id} telah mengurungkan atau mengembalikan dana ini, tetapi {id} akhirnya tidak berhasil.'
    mayBeForgotten: Catatan kami dipulihkan dari cadangan. Jika Anda mengonfirmasi atau mencoba lagi ini sebelumnya, mungkin sudah berhasil, jadi tanyakan kepada admin.
    mayStillGoThrough: Penyedia belum selesai memprosesnya, jadi ini masih mungkin berhasil, dan saya akan mengabari jika begitu. Jangan gunakan tautan atau kode sebelumnya.
    refusedWith: 'Ditolak: {reason}.'
    nothingChanged: Tidak ada yang diubah.
    nothingMoved: Tidak ada yang diubah dan tidak ada uang yang berpindah.
    retryHint: Untuk mencoba lagi, kirim *coba lagi {id}*
    retryIfChanged: Jika itu berubah, kirim *coba lagi {id}*
    sendAgain: Jika masih menginginkannya, kirim lagi perintahnya.
    alreadyDone: Ini sudah dilakukan, dan tidak diulangi.
    otherChoiceHint: Anda pernah memilih ini dengan kata yang sama. Untuk yang lain, ketik namanya lebih lengkap.
    againHint: Untuk sekali lagi, kirim *ulangi {id}*
    againAfterUndo: Untuk melakukannya kembali, kirim *ulangi {id}*
    alreadyEnded: Ini hasil sebelumnya. Tidak ada yang diulangi.
    alreadyStarted: Ini sudah saya terima dan tidak akan dilakukan dua kali. Untuk memeriksanya, kirim *status {id}*
    lastDuplicate: Saya tidak akan menjawab pengulangan ini selama satu menit.
    conflict: Hal yang sama pernah dikirim dengan catatan berbeda, sebagai {original} ({state}). Saya tidak tahu apakah maksud Anda satu atau dua, jadi saya tidak melakukan apa pun. Untuk yang kedua, kirim *ulangi {id}*
    repeated: Ini diulangi sebagai {id} ({state}).
    withOtherNote: Yang catatannya berbeda adalah {id} ({state}).
    redone: Yang diurungkannya dilakukan kembali sebagai {id} ({state}).
    replaced: Ini digantikan oleh {id} ({state}).
    retried: Ini dicoba lagi sebagai {id} ({state}).
    undone: Pengurungannya adalah {id} ({state}).
    noAnswer: Saya belum bisa mendapatkannya. Coba lagi sebentar lagi.
    askApprovalConfirmed: Sistem {system} meminta persetujuan Anda atas nama {who}, yang sudah mengonfirmasinya.
    askApprovalUnconfirmed: Sistem {system} meminta persetujuan Anda atas nama {who}, yang tidak mengetik maupun mengonfirmasinya.
    seeStatus: Untuk menjawabnya, kirim *status {id}*
    nothingByMessage: Saya tidak melakukan apa pun dengan pesan ini. Yang Anda kirim sebelumnya tetap seperti semula.
    nothingChangedByAttempt: Percobaan ini tidak mengubah apa pun.
    nothingMovedByAttempt: Percobaan ini tidak memindahkan uang.
    endedAt: Ini hasil sebelumnya, dari {time}. Tidak ada yang diulangi.
    earlierAttempt: Percobaan sebelumnya adalah {id} ({state}).
    cancelled: Ini kemudian dibatalkan.
    changedByOther: 'Orang lain telah mengubah ini, dengan {id}: {what}'
    cancelledInPartByOther: 'Orang lain telah membatalkan sebagian dari ini, dengan {id}: {what}'
    undoneByOther: Orang lain telah mengurungkan ini, dengan {id}.
    cancelledByOther: 'Orang lain telah membatalkan ini, dengan {id}: {what}'
  ask:
    file: Mohon kirim {name}, berupa {kinds}.
    location: Mohon kirim {name} sebagai lokasi.
    list: Apa yang Anda inginkan? Kirim seluruh daftarnya, dengan jumlah tiap barang dan koma di antaranya.
    money: 'Berapa jumlahnya? Contoh: {example}'
    integer: Berapa angka untuk {name}?
    id: '{name} yang mana?'
    enum: '{name} yang mana?'
    text: 'Mohon tuliskan: {name}'
    choice: '{name} yang mana? Ketik namanya.'
    date: 'Tanggal berapa? Contoh: {example}'
    phone: Berapa nomor teleponnya? Awali dengan + dan kode negara.
    decimal: 'Berapa angka untuk {name}? Contoh: {example}'
    time: 'Pukul berapa? Contoh: {example}'
    datetime: 'Hari apa, dan pukul berapa? Contoh: besok pukul {example}'
    boolean: '{name}: ya atau tidak?'
  problem:
    too_many_lines: Barangnya terlalu banyak. Paling banyak {limit}.
    in_line: Saya tidak yakin apa yang diminta “{typed}”. Sebutkan hanya yang Anda inginkan. Jika itu satu nama, beri tanda kutip.
    unreadable: Saya tidak dapat membaca “{typed}”.
    unclear: “{typed}” bisa berarti lebih dari satu hal, jadi saya tanyakan satu per satu.
    too_many_decimals: Angka desimal “{typed}” terlalu banyak, dan saya tidak pernah membulatkan.
    other_currency: Ini hanya menerima jumlah dalam {currency}.
    ambiguous: Apakah “{typed}” maksudnya {readings}?
    too_small: “{typed}” terlalu sedikit. Paling sedikit {limit}.
    too_large: “{typed}” terlalu banyak. Paling banyak {limit}.
    too_long: Itu terlalu panjang. Paling banyak {limit} karakter.
    other_unit: Ini hanya menerima jumlah dalam {unit}.
    no_unit: Ini memerlukan angka tanpa satuan.
    lacks_time: “{typed}” masih perlu jamnya.
    lacks_date: “{typed}” pada hari apa? Pilih salah satu, atau ketik tanggal.
    repeated_time: Jam dimundurkan pada hari itu, jadi “{typed}” terjadi dua kali. Apakah maksud Anda {readings}?
    skipped_time: Jam dimajukan pada hari itu dan melewati “{typed}”, jadi waktu itu tidak ada.
    has_seconds: “{typed}” memuat detik, dan saya hanya menerima menit penuh.
    outside_hours: “{typed}” di luar jam layanan, yaitu dari {from} sampai {to}.
    closed_day: '“{typed}” tidak jatuh pada salah satu hari ini: {days}.'
    past: “{typed}” sudah lewat.
  choice:
    several: Saya menemukan {count} untuk “{typed}”. Yang mana maksud Anda?
    tooMany: Saya menemukan lebih dari {count} untuk “{typed}”. Yang mana maksud Anda?
    how: Ketuk Pilih, atau kirim nomornya, atau kata lain dari namanya.
    howMore: Baris terakhir, Lainnya, menampilkan sisanya.
    none: Saya tidak menemukan apa pun untuk “{typed}”. Ketik nama lain.
    noneOfThese: Tidak ada yang cocok dengan “{typed}”.
    gone: Salah satunya sudah tidak tersedia. Ketik nama yang Anda inginkan.
    failed: Saya belum bisa mencari, jadi pesan ini tidak melakukan apa pun. Kirim lagi sebentar lagi.
  basket:
    suggestion: Apakah maksud Anda {list}?
    which: Itu bisa dibaca dengan beberapa cara. Yang mana maksud Anda?
    option: Pilihan {number}
    yes: Ya
    orAgain: Atau kirim lagi seluruh daftarnya, dengan angka sebelum tiap barang dan koma di antaranya.
    tooMuch: Dengan “{typed}”, jumlah satu barang menjadi terlalu banyak. Paling banyak {limit}.
    howMany: Jumlah dalam “{typed}” tidak jelas. Tulis sebelum barangnya, seperti “{example} …”.
  fileKind:
    image: foto
    pdf: PDF
    office: file Word, Excel, atau PowerPoint
    text: file teks
  attachment:
    too_large: File itu terlalu besar. Paling besar {limit}.
    wrong_kind: Saya tidak dapat memakai jenis file itu. Saya perlu {kinds}.
    too_many: File untuk satu hari sudah terlalu banyak. Coba lagi besok.
    unavailable: Saya tidak dapat mengunduh file itu. Mohon kirim lagi.
    notWhatWasAsked: Itu tidak saya pakai, karena bukan yang saya minta.
    takesNone: “{usage}” tidak menerima lampiran itu, jadi saya tidak melakukan apa pun. Untuk melanjutkan, kirim teksnya saja.
    cannotUse: Saya tidak dapat memakai jenis pesan itu. Ketik perintah Anda, atau kirim *bantuan*.
    fileFor: File ini untuk apa?
    locationFor: Lokasi ini untuk apa?
    oneAtATime: 'Saya hanya dapat menerima satu file dalam satu waktu. Pilih kegunaannya, lalu saya akan memintanya:'
    notPartOfWaiting: Itu tidak saya tambahkan ke perintah mana pun.
    seeFile: Ini disertai file. Jika tidak tampil di sini, buka {id} di konsol.
    cartDiffers: Harga di keranjang Anda berbeda dari harga kami. Yang berlaku adalah harga yang ditampilkan di sini.
    cartUnchecked: Harga di keranjang Anda mungkin sudah lama. Yang berlaku adalah harga kami saat ini.
  chat:
    unknown: Saya tidak mengerti, jadi saya tidak melakukan apa pun. Kirim *bantuan* untuk melihat yang bisa Anda lakukan.
    notStarted: Baik. Pesan ini tidak memulai dan tidak menghentikan apa pun. Kirim *riwayat* untuk melihat perintah Anda.
    didYouMean: 'Saya tidak mengerti, jadi saya tidak melakukan apa pun. Apakah maksud Anda:'
    leftover: 'Saya tidak mengerti “{leftover}”, jadi saya tidak melakukan apa pun. Mohon tulis seperti ini:'
    ambiguous: 'Itu bisa dibaca dengan beberapa cara, jadi saya tidak melakukan apa pun:'
    noteIgnored: Catatan menyertai perintahnya sendiri, jadi saya tidak melakukan apa pun. Kirim itu tanpa catatan.
    noteTooLong: Catatan paling banyak {limit} karakter, jadi saya tidak melakukan apa pun.
    draftDropped: Baik, saya batalkan. Tidak ada yang dilakukan.
    questionOver: Pertanyaan itu sudah ditutup. Kirim lagi perintahnya.
    tapTooLate: Pertanyaan itu sudah ditutup, jadi saya tidak melakukan apa pun.
    sendIfNotBegun: Jika perintah itu belum mendapat permintaan konfirmasi atau hasil, mohon kirim lagi.
    answerExpired: '{id} sudah kedaluwarsa, jadi jawaban Anda terlambat dan saya tidak melakukan apa pun. Jika masih menginginkannya, kirim lagi perintahnya.'
    answerReplaced: Jawaban Anda untuk {id}, yang sudah digantikan oleh yang ini, jadi tidak dihitung.
    answerQuestion: Mohon jawab pertanyaan terakhir saya, atau kirim *tidak* untuk membatalkannya.
    wayOut: Untuk membatalkan ini, kirim *tidak*
    notAnAnswer: Itu tidak menjawab pertanyaan saya, jadi saya tidak melakukan apa pun.
    voice: Saya tidak dapat mendengarkan pesan suara. Ketik perintah Anda, atau kirim *bantuan*.
    voiceHeard: 'Saya mendengar: “{heard}”'
    voiceNoAnswer: Pesan suara tidak dapat mengonfirmasi, menyetujui, menolak, membatalkan, atau memberi kode, jadi saya tidak melakukan apa pun. Ketuk tombolnya, atau ketik jawaban Anda.
    voiceFailed: Saya tidak dapat menangkap pesan suara itu, jadi saya tidak melakukan apa pun. Coba lagi, atau ketik saja.
    voiceTooLong: Pesan suara itu terlalu panjang, jadi saya tidak melakukan apa pun. Kirim yang lebih pendek, atau ketik saja.
    voiceTooMany: Saat ini saya tidak dapat mendengarkan pesan suara lagi, jadi saya tidak melakukan apa pun. Mohon ketik saja.
    media: Saya hanya dapat membaca pesan teks. Ketik perintah Anda, atau kirim *bantuan*.
    unreadable: WhatsApp tidak memberikan pesan itu dalam bentuk yang bisa saya baca. Mohon ketik, atau kirim *bantuan*.
    edited: Saya tidak memproses pesan yang diedit. Kirim sebagai pesan baru.
    editedCommand: Mengedit pesan tidak mengubah yang sudah saya lakukan. Untuk hal lain, kirim pesan baru.
    deletedCommand: Menghapus pesan tidak mengurungkan yang sudah saya lakukan.
    rolesHeld: Nomor atau akun Anda berubah, jadi peran tambahan Anda ditahan sampai admin menyetujuinya.
    languageSet: Saya akan menulis kepada Anda dalam bahasa Indonesia.
    welcome: Sama-sama.
    goingQuiet: Untuk sementara saya berhenti menjawab pesan seperti ini, kalau-kalau pesannya otomatis. Tidak ada yang dilakukan. Kirim *bantuan* atau perintah apa pun untuk melanjutkan.
    stopped: Saya tidak akan lagi mengirim pesan yang tidak Anda minta. Anda tetap menerima jawaban, dan hasil pembayaran Anda. Kirim *MULAI* untuk mengaktifkannya lagi.
    started: Pesan sudah aktif. Kirim *BERHENTI* untuk mematikan yang tidak Anda minta, atau *bantuan* untuk melihat yang bisa Anda lakukan.
    howToStop: Untuk menghentikan pesan yang tidak Anda minta, kirim *BERHENTI BERLANGGANAN*.
    rateLimited: Pesannya terlalu banyak. Saya akan mengabaikan pesan baru paling lama satu menit, kecuali konfirmasi. Nanti, *riwayat* menampilkan yang saya lewati.
    parked: Terjadi kesalahan di pihak kami, dan saya tidak dapat memproses pesan Anda “{typed}”. Tidak ada yang dilakukan. Admin sudah diberi tahu.
    pleaseChoose: Saya tidak melakukan apa pun. Ketuk salah satu pilihan, atau ketik perintahnya.
    quoteUnknown: Saya tidak mengenali perintah dalam pesan yang Anda kutip, jadi saya tidak melakukan apa pun. Kirim *riwayat* untuk melihat perintah Anda dan ID-nya.
    editedUnknown: Saya tidak memproses pesan yang diedit, dan pengeditan tidak mengurungkan apa pun yang sudah saya lakukan. Kirim sebagai pesan baru.
    wayOutOfYesOrNo: Untuk membatalkan ini, kirim *batalkan*
  list:
    help: Ini yang bisa Anda lakukan. Ketik perintah, atau pilih salah satu.
    helpMore: 'Juga: {words}'
    helpTopic: “{topic}” bukan perintah yang bisa Anda gunakan. Kirim *bantuan* untuk melihat semuanya.
    pending: 'Masih tertunda:'
    noPending: Tidak ada yang tertunda.
    waiting: 'Masih menunggu jawaban Anda:'
    discardHow: Untuk membatalkannya, kirim *batalkan {id}*
    denyHow: Untuk menolaknya, kirim *tolak {id}*
    history: 'Perintah terakhir Anda:'
    noHistory: Anda belum mengirim perintah.
    rate_limited: Dilewati, terlalu banyak pesan
    parked: Tidak dapat diproses
    why: 'Jalannya:'
    records: 'Catatan terbaru {id}:'
    noRecords: Tidak ada catatan untuk {id}.
    unresolved: 'Periksa ini di penyedia, lalu kirim *selesaikan*, ID-nya, dan *berhasil* atau *gagal*:'
    noUnresolved: Tidak ada yang belum pasti.
    cutShort: Masih ada lagi yang tidak muat di daftar ini.
  offer:
    invalid: Tombol itu sudah tidak berfungsi, atau tidak dikirim untuk Anda. Saya tidak melakukan apa pun.
    tooOld: 'Pesan itu sudah lebih dari sehari, jadi saya tidak melakukan apa pun. Anda bisa mengetik: {usage}'
    outdated: Fungsi tombol itu sudah berubah sejak saya kirim, jadi saya tidak melakukan apa pun. Kirim *bantuan* untuk melihat yang bisa Anda lakukan.
    noLongerStands: Tombol itu sudah tidak berlaku, jadi saya tidak melakukan apa pun.
    range: Nomor {first} sampai {last} dari {total}.
    single: Nomor {first} dari {total}.
    listChanged: Daftarnya berubah sejak halaman terakhir, jadi saya mulai dari awal.
    listEnded: Itu seluruh daftarnya.
  takeover:
    waiting: Saya sudah meminta tim kami menjawab Anda di sini. Tulis kebutuhan Anda, dan mereka akan melihatnya. Jika tidak ada yang datang dalam {time}, saya akan mengabari. Untuk kembali ke saya, kirim *bot*.
    joined: Seseorang dari tim kami telah bergabung, dan pesan Anda diteruskan kepadanya. Untuk kembali ke saya, kirim *bot*.
    signature: 'Seseorang dari tim kami menulis:'
    back: Anda kembali berbicara dengan bot. Kirim *bantuan* untuk melihat yang bisa saya lakukan.
    unanswered: Maaf, belum ada anggota tim kami yang menjawab. Anda kembali berbicara dengan bot. Kirim *bantuan* untuk melihat yang bisa saya lakukan.
    last_unanswered: Tim kami belum menjawab pesan terakhir Anda. Anda kembali berbicara dengan bot. Kirim *bantuan* untuk melihat yang bisa saya lakukan.
    unavailable: Saya bot, dan tidak ada orang di sini yang bisa saya hubungkan dengan Anda. Kirim *bantuan* untuk melihat yang bisa saya lakukan.
    too_often: Saya sudah beberapa kali meminta tim kami, dan belum ada yang menjawab, jadi untuk sementara saya tidak meminta lagi. Coba lagi besok. Kirim *bantuan* untuk melihat yang bisa saya lakukan.
    plainYes: Selama obrolan ini ditangani tim kami, jawaban ya saja tidak mengonfirmasi apa pun. Ketuk tombolnya, atau kirim kodenya.
    quoteToAnswer: Obrolan ini ditangani tim kami. Untuk menjawab saya, gunakan tombol, atau balas pesan ini.
    staffCalled: '{who} sedang menunggu petugas.'
    staffAbout: Ini tentang {command}.
    staffWhere: 'Jawab di konsol, pada Conversations: {id}. Yang Anda tulis di sini tidak sampai kepadanya.'
    staffLink: |-
      Jawab di konsol. Yang Anda tulis di sini tidak sampai kepadanya.
      {link}
  signIn:
    link: Buka tautan ini untuk masuk ke konsol. Tautan berlaku sekali, selama {minutes} menit. Siapa pun yang membukanya bertindak atas nama Anda, jadi jangan berikan kepada siapa pun.
    hint: Untuk masuk ke konsol, kirim *console*.
    tooLate: Saya tidak bisa lagi memberikan tautan untuk pesan itu. Kirim *console* lagi.
    noAddress: Masuk lewat chat belum disiapkan. Minta pengelola layanan ini mengatur alamat publiknya (ONCEWARD_PUBLIC_URL), atau minta token.
  step:
    command.accepted: diterima
    confirmation.accepted: dikonfirmasi
    confirmation.refused: kode yang salah dikirim
    step_up.passed: pemeriksaan kedua lolos
    step_up.denied: ditolak
    effect.sent: dikirim ke penyedia
    effect.unknown: tidak ada jawaban jelas dari penyedia
    effect.resolved: ditetapkan oleh admin
    observation.emitted: datang lagi, dan tidak diulangi
    execution.executed: selesai
    execution.failed: gagal
    execution.rejected: berakhir tanpa dampak
    execution.reinstated: berlaku lagi, karena pengurungannya gagal
    execution.compensated: diurungkan
  alertCause:
    undeclared_failure: Penyedia menjawab sukses, tetapi isinya menyebut “failed”. Deklarasikan `outcome` untuk perintah ini agar saya dapat membacanya.
    unlisted_status: Penyedia menjawab dengan status yang tidak tercantum di `outcome`. Periksa `outcome.field` dan nilainya di registri.
    address_changed: Ini dikirim ke alamat lama {provider}, jadi carilah di sana.
    link_lost: Pembayar tidak pernah menerima tautan atau kode. Tutup di {provider} dan catat sebagai gagal, agar mereka dapat mencoba lagi.
    restored: Ini mungkin terkirim dalam rentang waktu yang hilang saat pemulihan.
  alert:
    effect_unknown: Tidak ada yang tahu apakah ini berhasil. Cari referensi {effect} di {provider}, lalu kirim *selesaikan {id} berhasil* atau *selesaikan {id} gagal*
    effect_contradicted: Ini tercatat gagal, tetapi ternyata ada di {provider}, dengan referensi {effect}. Periksa, lalu kirim *selesaikan {id} berhasil*
    retried: Ini juga dicoba lagi sebagai {id}. Jika itu sudah terkirim, mungkin terjadi dua kali.
    effect_reversed: Ini tercatat selesai, tetapi {provider} kini menampilkannya gagal atau dibalik, dengan referensi {effect}. Pengirimnya sudah diberi tahu. Periksa, lalu kirim *selesaikan {id} gagal*
    effect_disputed: Ini tercatat selesai, tetapi {provider} menyatakan gagal. Cari referensi {effect}, lalu kirim *selesaikan {id} berhasil* atau *selesaikan {id} gagal*
    undone: Ini juga diurungkan dengan {id}. Jika itu sudah terkirim, uangnya mungkin kembali dua kali.
    effect_unbooked: Hasilnya sudah diketahui, tetapi catatan kami belum dapat diperbarui. Saya terus mencoba; galatnya ada di log.
    log_tampered: Log bukti diubah di luar Onceward. Tidak ada lagi yang disegel sampai log dipulihkan.
    row_tampered: Catatan tersimpan {id} diubah di luar Onceward. Perintah itu dihentikan.
    message_parked: Pesan dari {who} terus gagal dan disisihkan. Galatnya ada di log.
    roles_held: 'Nomor atau akun {who} berubah, jadi peran ini ditahan: {roles}. Jika benar orangnya, kirim *pulihkan {id}*'
