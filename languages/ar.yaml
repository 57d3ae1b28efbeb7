# yaml-language-server: $schema=../schemas/language.json
# Arabic, model-translated from English. No native speaker has reviewed it.

defines_language: ar

# How numbers, dates and times are written. Weekdays begin with Sunday.
formats:
  direction: rtl
  thousands_separator: ','
  decimal_separator: .
  lakhs: false
  months: [يناير, فبراير, مارس, أبريل, مايو, يونيو, يوليو, أغسطس, سبتمبر, أكتوبر, نوفمبر, ديسمبر]
  weekdays: [الأحد, الاثنين, الثلاثاء, الأربعاء, الخميس, الجمعة, السبت]
  date: '{day} {month} {year}'
  at: الساعة
  am: صباحًا
  pm: ظهرًا
  before_clock_change: قبل تغيير الساعة
  after_clock_change: بعد تغيير الساعة
  yes: نعم
  no: لا

# Words that people type. Those of English, Portuguese and Spanish are always read.
words:
  greeting: [مرحبا, مرحبًا, أهلا, أهلًا, اهلا, السلام عليكم, صباح الخير, مساء الخير]
  please: [من فضلك, لو سمحت, رجاء, رجاءً, الرجاء]
  thanks: [شكرا, شكرًا, شكرا لك, شكرًا لك, شكرا جزيلا, شكرًا جزيلًا]
  cancel: [إلغاء, الغاء, ألغ, الغي]
  more: [المزيد, التالي]
  doubt:
    [
      لا,
      لن,
      لم,
      ليس,
      انتظر,
      إلغاء,
      الغاء,
      إذا,
      اذا,
      لو,
      أو,
      او,
      ربما,
      لاحقا,
      لاحقًا,
      غدا,
      غدًا,
      كل,
      نصف,
      ونصف,
      مئة,
      مائة,
      ألف,
      الف,
      آلاف,
      مليون,
    ]

# Words inside amounts, dates and times, with the English that they are read as.
values:
  اليوم: today
  غدًا: tomorrow
  غدا: tomorrow
  بكرة: tomorrow
  أمس: yesterday
  امس: yesterday
  بعد غد: day after tomorrow
  ابريل: April
  اغسطس: August
  اكتوبر: October
  الاحد: Sunday
  الإثنين: Monday
  الاربعاء: Wednesday
  صباحا: AM
  ظهرا: PM
  مساءً: PM
  مساء: PM
  ألف: thousand
  الف: thousand
  آلاف: thousand
  مليون: million
  ملايين: million
  دولار: dollars
  يورو: EUR
  ريال: [SAR, QAR, OMR, YER]
  درهم: [AED, MAD]
  جنيه: [EGP, SDG]
  دينار: [KWD, JOD, BHD, TND]

# The built-in commands. Phrases are added to those that exist, and the first is shown.
built_ins:
  help:
    phrases: [مساعدة, 'مساعدة {topic}', مساعده, المساعدة, مرحبا, مرحبًا, السلام عليكم]
    summary: ما يمكنك فعله هنا
  confirm:
    phrases: ['تأكيد {code}', 'تاكيد {code}']
    summary: التأكيد برمز
  yes:
    phrases: [نعم, تأكيد, تاكيد]
    summary: تأكيد
  no:
    phrases: [لا, تجاهل, 'تجاهل {id}']
    summary: تجاهل
  pending:
    phrases: [المعلقة]
    summary: ما لا يزال معلقًا
  history:
    phrases: [السجل]
    summary: أوامرك الأخيرة
  status:
    phrases: [الحالة, 'الحالة {id}', 'حالة {id}']
    summary: حالة أمر
  why:
    phrases: ['لماذا {id}', لماذا]
    summary: سبب هذه النتيجة
  again:
    phrases: [تكرار, 'تكرار {id}']
    summary: تنفيذه مرة أخرى
  retry:
    phrases: ['محاولة {id}', 'محاوله {id}']
    summary: إعادة محاولة أمر فشل
  undo:
    phrases: ['تراجع {id}']
    summary: التراجع عن أمر
  approve:
    phrases: ['موافقة {id}', 'موافقه {id}']
    summary: الموافقة على أمر
  deny:
    phrases: ['رفض {id}']
    summary: رفض أمر
  language:
    phrases: ['اللغة {name}', 'لغة {name}']
    summary: اختيار لغتك
  evidence:
    phrases: ['أدلة {id}', 'ادلة {id}']
    summary: قيود أمر
  trace:
    phrases: ['تتبع {correlation}']
    summary: تتبع معرّف ارتباط
  unresolved:
    phrases: [غير المحسومة]
    summary: ما لم يُحسم بعد
  grant:
    phrases: ['منح {role} إلى {phone}', 'منح {role} الى {phone}']
    summary: منح دور
    reply: أصبح للرقم {phone} الدور {role}.
  revoke:
    phrases: ['سحب {role} من {phone}']
    summary: سحب دور
    reply: لم يعد للرقم {phone} الدور {role}.
  reinstate:
    phrases: ['استعادة {person}']
    summary: إعادة الأدوار المجمّدة
    reply: |-
      رُفع التجميد عن {person}. الأدوار المُعادة:
      {result.roles}
    empty:
      roles: لم يكن أي دور مجمّدًا.
  pause:
    phrases: ['تعليق {command}']
    summary: تعليق أمر للجميع
    reply: تم تعليق {command}.
  resume:
    phrases: ['استئناف {command}']
    summary: استئناف أمر معلّق
    reply: يمكن استخدام {command} من جديد.
  resolve:
    phrases: ['حسم {id} {outcome}']
    summary: حسم نتيجة أو تصحيحها
    reply: 'النتيجة المسجلة الآن للأمر {id}: {outcome}.'

# The arguments of built-in commands.
arguments:
  topic:
    label: الأمر
  code:
    label: الرمز
    ask: ما الرمز؟
  id:
    ask: أي أمر؟ أرسل معرّفه. أرسل *السجل* لعرض أوامرك.
  name:
    label: الاسم
    ask: أي لغة؟
  correlation:
    label: معرّف الارتباط
  role:
    label: الدور
    ask: أي دور؟
  phone:
    label: الهاتف
  person:
    label: الشخص
  command:
    label: الأمر
    ask: أي أمر؟
  outcome:
    label: تم|فشل
    ask: ماذا يظهر لدى المزوّد؟
    labels:
      done: تم
      failed: فشل

# What the prompts of built-in commands show.
facts:
  number: الرقم
  account: حساب واتساب
  roles: الأدوار
  on_record: المسجّل حاليًا
  followed_by: أُعيدت محاولته أو جرى التراجع عنه لاحقًا بالأمر

# Keep every {placeholder}. A word between * and * is one that the reader is to send.
texts:
  state:
    awaiting_confirmation: بانتظار التأكيد
    awaiting_step_up: يلزم رمز
    awaiting_approval: تلزم موافقة
    executing: قيد التنفيذ
    outcome_unknown: غير معروف بعد
    executed: تم
    failed: فشل
    rejected: لم يُنفّذ
    discarded: جرى تجاهله
    expired: انتهت المهلة
    compensated: جرى التراجع عنه
    refused: مرفوض
    cancelled: ملغى
  reason:
    unknown_sender: هذا الرقم غير مسجّل هنا.
    missing_scope: لا يُسمح لك بذلك. يمكن للمشرف منحك الدور اللازم.
    paused: علّق المشرف هذا الأمر مؤقتًا.
    idempotency_conflict: أُرسل الأمر نفسه سابقًا بملاحظة مختلفة.
    discarded: جرى تجاهله.
    expired: لم يصل رد في الوقت المحدد.
    too_many_guesses: أُرسلت رموز خاطئة كثيرة.
    totp_locked: أُرسلت رموز خاطئة كثيرة. انتظر 15 دقيقة ثم أرسل الأمر مجددًا.
    denied: رفضه المسؤول عن الموافقة.
    no_approver: يحتاج إلى موافقة، ولا يوجد شخص آخر يمكنه منحها. راجع المشرف.
    no_authenticator: يحتاج إلى رمز من تطبيق مصادقة. اطلب من المشرف إعداده لك.
    definition_changed: تغيّر تعريف الأمر أثناء الانتظار.
    stale_revision: حدث تغيير منذ تقديم الطلب.
    original_took_effect: تبيّن أن المحاولة السابقة وصلت إلى المزوّد.
    overlap: بدأ أمر آخر يطلب الشيء نفسه أثناء الانتظار.
    same_took_effect: تبيّن أن أمرًا سابقًا يطلب الشيء نفسه وصل إلى المزوّد، لذلك لم أرسل هذا الأمر.
    bad_argument: لا يمكن إرسال إحدى قيمه إلى المزوّد.
    handler_error: حدث خطأ من جانبنا.
    amount_not_supported: لا يقبل المزوّد هذا المبلغ.
    card_declined: رُفضت البطاقة.
    link_expired: انتهت صلاحية رابط الدفع قبل السداد.
    delayed_payment_failed: بدأ الدفع لكنه لم يكتمل.
    payer_timed_out: لم تتم الموافقة على الدفع في الوقت المحدد.
    payer_cancelled: أُلغي طلب الدفع من الهاتف.
    payer_lacks_funds: الرصيد غير كافٍ لهذه الدفعة.
    payer_wrong_pin: الرقم السري غير صحيح.
    payer_busy: كان الهاتف مشغولًا بطلب آخر. انتظر دقيقة.
    provider_refused: رفضه المزوّد.
    provider_unreachable: تعذّر الوصول إلى المزوّد.
    not_found_at_provider: لا يوجد له قيد لدى المزوّد.
    resolved_failed: تحقق المشرف وتبيّن أنه لم يتم.
    overruled: تحقق المشرف وسجّله غير مدفوع.
    stopped_by_admin: أوقفه المشرف قبل إرساله.
    reversed: عُكست الدفعة، فعاد المال إلى مصدره.
    original_reversed: تبيّن أن ما كان سيُتراجع عنه غير قائم، لذلك لم أرسله.
    awaiting_payer: بانتظار السداد.
    link_lost: وصل الطلب إلى المزوّد، لكن رابط الدفع أو رمزه لم يصلني. أُبلغ المشرف.
    erased: مُحيت تفاصيله، فلم يعد تغيير نتيجته ممكنًا.
    cancelled_in_part: أُلغي جزء منه لاحقًا.
    undone: جرى التراجع عنه لاحقًا.
    beyond_rights: لهذا الدور أو الشخص صلاحيات ليست لديك.
    last_admin: هذا آخر مشرف. عيّن مشرفًا آخر أولًا.
    no_such_person: لا أحد هنا بهذا الرقم أو المعرّف.
    nothing_held: ليس لهذا الشخص أدوار مجمّدة.
    no_such_effect: لم يرسل ذلك الأمر شيئًا إلى أي مزوّد.
    still_in_flight: لا يزال في طريقه إلى المزوّد. حاول لاحقًا.
    too_early: قد ينفّذه المزوّد بعد. حاول مجددًا بعد {wait}.
    already_settled: نتيجته معروفة بالفعل.
    facts_changed: تغيّرت تفاصيله أثناء انتظار الرد.
    edited: عدّل مرسله رسالة أو حذفها أثناء الانتظار.
    withdrawn: تجاهله مرسله، أو عدّل رسالة أو حذفها، قبل إرساله. لم أرسله.
    cancelled: أُلغي لاحقًا.
    time_passed: فات ذلك الوقت. أرسل الأمر بوقت لاحق.
    time_not_offered: لم يعد ذلك الوقت متاحًا. أرسل الأمر بوقت آخر.
  cause:
    forwarded: أسألك لأن رسالتك محوّلة.
    old_message: أسألك لأن رسالتك مضى عليها أكثر من 10 دقائق.
    target_changed: أسألك لأن هذا تغيّر بعد رسالتك.
    definition_changed: أسألك مجددًا لأن الأمر تغيّر في هذه الأثناء.
    rekeyed: تغيّر هذا الأمر مؤخرًا، فلا أعرف إن كنت أرسلته من قبل. راجع *السجل* أولًا.
    restored: استُعيدت سجلاتنا من نسخة احتياطية، فربما نسيت أوامر حديثة. إن سبق إبلاغك بأن هذا تم، فلا تؤكده.
    overlap: الأمر {id} يطلب الشيء نفسه ({state}). لا تتابع إلا إذا أردت تنفيذه مرتين.
    loose_match: هذا ما وجدته بحسب كلماتك. تحقق من أنه ما تقصده.
    assembled: تحقق من أنني فهمت طلبك فهمًا صحيحًا.
    repeat: هذا ينفّذ {id} مرة أخرى عن قصد.
    other_note: هذا منفصل عن {id} الذي يحمل ملاحظة مختلفة.
    retry: هذه محاولة جديدة للأمر {id}.
    undo: 'هذا تراجع عن الأمر {id}، وهو: {what}'
    facts_changed: أسألك مجددًا لأن التفاصيل تغيّرت. يرجى قراءتها.
    edited: عدّلت رسالة أو حذفتها بعد هذه، ولا أعرف أيها. تحقق من أن هذا ما تريده.
    new_day: تجاوزنا منتصف الليل للتو، فتحقق من التاريخ. إن أرسلت هذا قبل منتصف الليل أيضًا، فذلك أمر آخر.
  objection:
    unknown_sender: هذا الرقم غير مسجّل هنا. اطلب من المنشأة إضافتك.
    missing_scope: لا يُسمح لك بذلك. يمكن للمشرف منحك الدور اللازم.
    paused: علّق المشرف هذا الأمر مؤقتًا.
    no_such_command: لم أجد لك أمرًا بالمعرّف {id}. أرسل *السجل* لعرض أوامرك.
    nothing_shown: لا يوجد أمر سابق. أرسل *مساعدة* لمعرفة ما يمكنك فعله.
    nothing_open: لا شيء ينتظر ردك. أرسل *السجل* لعرض أوامرك.
    several_open: هناك أكثر من أمر ينتظر. استخدم أزراره، أو أرسل *المعلقة* لعرضها.
    needs_code: كلمة نعم وحدها لا تكفي للأمر {id}. اضغط «تأكيد»، أو أرسل *تأكيد* مع رمزه.
    answer_too_old: كتبت ذلك قبل سؤالي عن {id}، فلم يُحتسب. يرجى الرد مجددًا.
    answer_forwarded: الرد المحوّل لا يُحتسب. يرجى كتابته بنفسك.
    invalid_token: هذا الزر غير صالح لك. لم يُنفّذ شيء.
    wrong_code: الرمز غير صحيح. لم يُنفّذ شيء. تحقق منه، أو اضغط «تأكيد».
    wrong_totp: الرمز غير صحيح. لا يزال {id} ينتظر الرمز الظاهر في تطبيق المصادقة.
    used_totp: استُخدم هذا الرمز من قبل. انتظر الرمز التالي ثم أرسله للأمر {id}.
    own_command: يجب أن يوافق شخص آخر على {id} أو يرفضه، لأنه أمرك.
    not_executed: لم يُنفّذ {id}. أرسل *الحالة {id}* لمعرفة وضعه.
    not_known: نتيجة {id} غير معروفة بعد، فلم أفعل شيئًا. أرسل *الحالة {id}* لمعرفة وضعه.
    nothing_to_repeat: لم يتم {id}، فلا شيء لتكراره. للمحاولة مجددًا أرسل *محاولة {id}*
    not_failed: لم يفشل {id}، فلن أعيد محاولته. أرسل *الحالة {id}* لمعرفة وضعه.
    never_started: لم يبدأ {id} أصلًا. أرسل الأمر من جديد.
    was_conflict: لم يبدأ {id}، لأن الأمر نفسه أُرسل سابقًا بملاحظة مختلفة. لتنفيذه مرة ثانية أرسل *تكرار {id}*
    no_undo: لا يمكن التراجع عن {id} من هنا.
    is_undo: الأمر {id} هو نفسه تراجع، فلا يمكن تكراره ولا التراجع عنه.
    erased: مُحيت تفاصيل {id}، فلا يمكن فعل شيء به. لم يتغيّر شيء.
    superseded: سبق التعامل مع ذلك. لم يُكرَّر شيء.
    definition_changed: تغيّر الأمر منذ {id}. يرجى كتابته من جديد.
    tampered: لم يجتز قيد {id} فحص الأمان، فلم أفعل شيئًا. أُبلغ المشرف.
    still_going: لم ينتهِ {id} بعد، فلم أفعل شيئًا. أرسل هذا مجددًا بعد انتهائه.
    cancelled: سبق إلغاء {id}، فلا شيء للتراجع عنه.
  button:
    confirm: تأكيد
    discard: تجاهل
    approve: موافقة
    deny: رفض
    choose: اختيار
    more: المزيد
    leaveOut: بدونه
    tryAgain: إعادة المحاولة
  unit:
    second: '{count} ثانية|ثانية واحدة|ثانيتين|{count} ثوانٍ|{count} ثانية|{count} ثانية'
    minute: '{count} دقيقة|دقيقة واحدة|دقيقتين|{count} دقائق|{count} دقيقة|{count} دقيقة'
    hour: '{count} ساعة|ساعة واحدة|ساعتين|{count} ساعات|{count} ساعة|{count} ساعة'
    day: '{count} يوم|يوم واحد|يومين|{count} أيام|{count} يومًا|{count} يوم'
  or: أو
  command:
    note: 'ملاحظة: {note}'
    noteOfUndone: 'ملاحظته: {note}'
    confirmSimple: خلال {time}، اضغط «تأكيد»، أو أرسل *نعم* أو *تأكيد {code}*
    confirmStrict: خلال {time}، اضغط «تأكيد» أو أرسل *تأكيد {code}*
    confirmElsewhere: ينتظر تأكيد مرسله.
    lapsed: كان يحتاج إلى رد، لكن تعذّر الوصول إليك في الوقت المحدد. أرسل *الحالة {id}* لمعرفة وضعه.
    askTotp: أرسل الرمز المكوّن من 6 أرقام من تطبيق المصادقة، أو *لا* لتجاهله.
    fromApi: طلب نظام آخر هذا باسمك.
    askApproval: يطلب {who} موافقتك.
    approveHow: خلال {time}، اضغط أحد الزرين، أو أرسل *موافقة {id}* أو *رفض {id}*
    awaitsApproval: ينتظر الموافقة. سأخبرك بالرد.
    approved: وافقت على {id}. سيُبلَّغ مرسله بالنتيجة.
    executing: سأخبرك بالنتيجة.
    slow: يستغرق هذا وقتًا أطول من المعتاد. يرجى عدم تنفيذه بطريقة أخرى. سأخبرك بالنتيجة.
    accepted: يعالجه المزوّد الآن. يرجى عدم تنفيذه بطريقة أخرى. سأخبرك بالنتيجة.
    cannotStop: ربما وصل إلى المزوّد بالفعل، فلا يمكنني إيقافه.
    unknown: لم يقدّم المزوّد ردًا واضحًا، فربما تم وربما لم يتم. يرجى عدم الدفع أو التنفيذ بطريقة أخرى. سأخبرك فور معرفة النتيجة.
    corrected: 'تصحيح: قلت إن هذا فشل، لكنه تم. يرجى عدم إرساله مجددًا.'
    overturned: 'تصحيح: قلت إن هذا تم، لكنه غير قائم.'
    standsAgain: 'تصحيح: قلت إن {id} تراجع عن هذا أو ردّ مبلغه، لكن {id} لم يتم في النهاية.'
    mayBeForgotten: استُعيدت سجلاتنا من نسخة احتياطية. إن أكّدت هذا أو أعدت محاولته قبل ذلك فربما تم، فراجع المشرف.
    mayStillGoThrough: لم يكن المزوّد قد انتهى منه، فقد يتم بعد، وسأخبرك إن تم. لا تستخدم أي رابط أو رمز سابق.
    refusedWith: 'رُفض: {reason}.'
    nothingChanged: لم يتغيّر شيء.
    nothingMoved: لم يتغيّر شيء ولم يُحوَّل أي مال.
    retryHint: للمحاولة مجددًا أرسل *محاولة {id}*
    retryIfChanged: إن تغيّر ذلك فأرسل *محاولة {id}*
    sendAgain: إن كنت لا تزال تريده فأرسل الأمر مجددًا.
    alreadyDone: سبق تنفيذ هذا، ولم يُكرَّر.
    againHint: لتنفيذه مرة أخرى أرسل *تكرار {id}*
    againAfterUndo: لتنفيذه من جديد أرسل *تكرار {id}*
    alreadyEnded: هذه هي النتيجة السابقة. لم يُكرَّر شيء.
    alreadyStarted: وصلني هذا من قبل ولن أنفّذه مرتين. لمتابعته أرسل *الحالة {id}*
    lastDuplicate: لن أرد على تكرار هذه الرسالة لمدة دقيقة.
    conflict: أُرسل الأمر نفسه سابقًا بملاحظة مختلفة، بالمعرّف {original} ({state}). لا أعرف إن كنت تقصد مرة أم مرتين، فلم أفعل شيئًا. لتنفيذه مرة ثانية أرسل *تكرار {id}*
    repeated: كُرِّر بالمعرّف {id} ({state}).
    withOtherNote: الأمر ذو الملاحظة المختلفة هو {id} ({state}).
    redone: ما جرى التراجع عنه نُفّذ من جديد بالمعرّف {id} ({state}).
    replaced: حلّ محله {id} ({state}).
    retried: أُعيدت محاولته بالمعرّف {id} ({state}).
    undone: أمر التراجع عنه هو {id} ({state}).
    noAnswer: تعذّر الحصول على ذلك الآن. حاول مجددًا بعد قليل.
    askApprovalConfirmed: يطلب النظام {system} موافقتك باسم {who}، وقد أكّده.
    askApprovalUnconfirmed: يطلب النظام {system} موافقتك باسم {who}، وهو لم يكتبه ولم يؤكده.
    seeStatus: للرد عليه أرسل *الحالة {id}*
    nothingByMessage: لم أفعل شيئًا بهذه الرسالة. ما أرسلته سابقًا باقٍ على حاله.
    nothingChangedByAttempt: لم تغيّر هذه المحاولة شيئًا.
    nothingMovedByAttempt: لم تحوّل هذه المحاولة أي مال.
    endedAt: هذه هي النتيجة السابقة، بتاريخ {time}. لم يُكرَّر شيء.
    earlierAttempt: المحاولة السابقة هي {id} ({state}).
    cancelled: أُلغي لاحقًا.
    cancelledInPartByOther: 'ألغى شخص آخر جزءًا من هذا بالأمر {id}، وهو: {what}'
    undoneByOther: تراجع شخص آخر عن هذا بالأمر {id}.
    cancelledByOther: 'ألغى شخص آخر هذا بالأمر {id}، وهو: {what}'
  ask:
    list: ماذا تريد؟ أرسل القائمة كاملة، مع كمية كل صنف وفاصلة بين الأصناف.
    money: 'ما المبلغ؟ مثال: {example}'
    integer: ما العدد المطلوب في «{name}»؟
    id: 'يرجى تحديد: {name}'
    enum: 'يرجى تحديد: {name}'
    text: 'يرجى كتابة: {name}'
    choice: 'يرجى تحديد: {name}. اكتب الاسم.'
    date: 'ما التاريخ؟ مثال: {example}'
    phone: ما رقم الهاتف؟ ابدأ بعلامة + ثم رمز الدولة.
    decimal: 'ما العدد المطلوب في «{name}»؟ مثال: {example}'
    time: 'في أي وقت؟ مثال: {example}'
    datetime: 'في أي يوم وأي وقت؟ مثال: غدًا الساعة {example}'
    boolean: 'بخصوص «{name}»: نعم أم لا؟'
  problem:
    too_many_lines: الأصناف كثيرة جدًا. الحد الأقصى {limit}.
    in_line: لست متأكدًا من المطلوب في «{typed}». اذكر ما تريده فقط. إن كان كله اسمًا واحدًا فضعه بين علامتي تنصيص.
    unreadable: تعذّرت قراءة «{typed}».
    unclear: قد تعني «{typed}» أكثر من شيء، فسأتابع خطوة بخطوة.
    too_many_decimals: في «{typed}» خانات عشرية زائدة، وأنا لا أقرّب الأرقام.
    other_currency: تُقبل المبالغ بعملة {currency} فقط.
    ambiguous: هل تقصد بـ«{typed}» القيمة {readings}؟
    too_small: القيمة «{typed}» قليلة جدًا. الحد الأدنى {limit}.
    too_large: القيمة «{typed}» كبيرة جدًا. الحد الأقصى {limit}.
    too_long: النص طويل جدًا. الحد الأقصى لعدد الأحرف {limit}.
    other_unit: تُقبل الكميات بوحدة {unit} فقط، وأنا لا أحوّل الوحدات.
    no_unit: المطلوب عدد بلا وحدة.
    lacks_time: ينقص «{typed}» تحديد الوقت.
    lacks_date: في أي يوم تقصد «{typed}»؟ اختر يومًا أو اكتب تاريخًا.
    repeated_time: تُؤخَّر الساعة في ذلك اليوم، فيتكرر «{typed}» مرتين. هل تقصد {readings}؟
    skipped_time: تُقدَّم الساعة في ذلك اليوم وتتخطى «{typed}»، فهذا الوقت غير موجود.
    has_seconds: في «{typed}» ثوانٍ، وأنا أقبل الدقائق الكاملة فقط.
    outside_hours: الوقت «{typed}» خارج المواعيد، وهي من {from} إلى {to}.
    closed_day: 'لا يوافق «{typed}» أحد هذه الأيام: {days}.'
    past: الموعد «{typed}» قد مضى.
  choice:
    several: عدد نتائج «{typed}» هو {count}. أيها تقصد؟
    tooMany: عدد نتائج «{typed}» أكثر من {count}. أيها تقصد؟
    how: اضغط «اختيار»، أو أرسل رقمه، أو كلمات أخرى من اسمه.
    howMore: السطر الأخير «المزيد» يعرض البقية.
    none: لم أجد شيئًا يطابق «{typed}». اكتب اسمًا آخر.
    noneOfThese: لا شيء من هذه يطابق «{typed}».
    gone: أحد هذه الخيارات لم يعد متاحًا. اكتب اسم ما تريده.
    failed: تعذّر البحث الآن، فلم تنفّذ هذه الرسالة شيئًا. أرسلها مجددًا بعد قليل.
  basket:
    suggestion: هل تقصد {list}؟
    which: يمكن فهم ذلك بأكثر من طريقة. أيها تقصد؟
    option: الخيار {number}
    yes: نعم
    orAgain: أو أرسل القائمة كاملة مجددًا، مع عدد قبل كل صنف وفاصلة بين الأصناف.
    tooMuch: مع «{typed}» تزيد كمية أحد الأصناف عن المسموح. الحد الأقصى {limit}.
    howMany: لم أفهم الكمية في «{typed}». اكتبها قبل الصنف، مثل «{example} …».
  chat:
    unknown: لم أفهم ذلك، فلم أفعل شيئًا. أرسل *مساعدة* لمعرفة ما يمكنك فعله.
    notStarted: حسنًا. لم تبدأ هذه الرسالة شيئًا ولم توقف شيئًا. أرسل *السجل* لعرض أوامرك.
    didYouMean: 'لم أفهم ذلك، فلم أفعل شيئًا. هل تقصد:'
    leftover: 'لم أفهم «{leftover}»، فلم أفعل شيئًا. يرجى كتابته هكذا:'
    ambiguous: 'يمكن فهم ذلك بأكثر من طريقة، فلم أفعل شيئًا:'
    noteIgnored: تُرفق الملاحظة بالأمر نفسه، فلم أفعل شيئًا. أرسل ذلك دون الملاحظة.
    noteTooLong: الحد الأقصى لعدد أحرف الملاحظة {limit}، فلم أفعل شيئًا.
    draftDropped: حسنًا، تركت ذلك. لم يُنفّذ شيء.
    questionOver: لم يعد ذلك السؤال مفتوحًا. أرسل الأمر مجددًا.
    answerExpired: انتهت مهلة {id}، فجاء ردك متأخرًا ولم أفعل شيئًا. إن كنت لا تزال تريده فأرسل الأمر مجددًا.
    answerReplaced: كان ردك على {id} الذي حلّ هذا محله، فلم يُحتسب.
    answerQuestion: يرجى الإجابة عن سؤالي الأخير، أو أرسل *لا* لتركه.
    wayOut: لترك هذا أرسل *لا*
    notAnAnswer: هذا ليس جوابًا عن سؤالي، فلم أفعل شيئًا.
    voice: لا أستطيع سماع الرسائل الصوتية. اكتب أمرك، أو أرسل *مساعدة*.
    media: أقرأ الرسائل المكتوبة فقط. اكتب أمرك، أو أرسل *مساعدة*.
    unreadable: لم يوصل واتساب تلك الرسالة بصيغة أستطيع قراءتها. اكتبها، أو أرسل *مساعدة*.
    edited: لا أنفّذ الرسائل المعدّلة. أرسلها رسالة جديدة.
    editedCommand: تعديل الرسالة لا يغيّر ما فعلته بها. لطلب شيء آخر أرسل رسالة جديدة.
    deletedCommand: حذف الرسالة لا يلغي ما فعلته بها.
    rolesHeld: تغيّر رقمك أو حسابك، فجُمّدت أدوارك الإضافية إلى أن يوافق المشرف.
    languageSet: سأكتب لك بالعربية.
    welcome: عفوًا.
    goingQuiet: سأتوقف مؤقتًا عن الرد على مثل هذه الرسائل، فقد تكون آلية. لم يُنفّذ شيء. أرسل *مساعدة* أو أي أمر للمتابعة.
    rateLimited: الرسائل كثيرة جدًا. سأتجاهل الجديد منها مدة أقصاها دقيقة، باستثناء التأكيدات. لاحقًا يعرض *السجل* ما تخطيته.
    parked: حدث خطأ من جانبنا، وتعذّرت معالجة رسالتك «{typed}». لم يُنفّذ شيء. أُبلغ المشرف.
    pleaseChoose: لم أفعل شيئًا. اضغط أحد الخيارات، أو اكتب الأمر.
    quoteUnknown: لا أعرف أمرًا في الرسالة التي اقتبستها، فلم أفعل شيئًا. أرسل *السجل* لعرض أوامرك ومعرّفاتها.
    editedUnknown: لا أنفّذ الرسائل المعدّلة، والتعديل لا يلغي شيئًا مما فعلته. أرسلها رسالة جديدة.
    wayOutOfYesOrNo: لترك هذا أرسل *تجاهل*
  list:
    help: هذا ما يمكنك فعله. اكتب أمرًا أو اختر واحدًا.
    helpMore: 'وأيضًا: {words}'
    helpTopic: ليس «{topic}» أمرًا يمكنك استخدامه. أرسل *مساعدة* لعرض الأوامر كلها.
    pending: 'لا يزال معلقًا:'
    noPending: لا شيء معلق.
    waiting: 'لا يزال بانتظار ردك:'
    discardHow: لتركه أرسل *تجاهل {id}*
    denyHow: لرفضه أرسل *رفض {id}*
    history: 'أوامرك الأخيرة:'
    noHistory: لم ترسل أي أمر بعد.
    rate_limited: جرى تخطيها لكثرة الرسائل
    parked: تعذّرت معالجتها
    why: 'ما حدث:'
    records: 'أحدث قيود {id}:'
    noRecords: لا توجد قيود تخص {id}.
    unresolved: 'تحقق من هذه لدى المزوّد، ثم أرسل *حسم* والمعرّف ثم *تم* أو *فشل*:'
    noUnresolved: لا شيء غير محسوم.
  offer:
    invalid: لم يعد هذا الزر يعمل، أو لم يُرسل إليك. لم أفعل شيئًا.
    tooOld: 'مضى على تلك الرسالة أكثر من يوم، فلم أفعل شيئًا. يمكنك كتابة: {usage}'
    outdated: تغيّرت وظيفة هذا الزر منذ أرسلته، فلم أفعل شيئًا. أرسل *مساعدة* لمعرفة ما يمكنك فعله.
    noLongerStands: لم يعد هذا الزر ساريًا، فلم أفعل شيئًا.
    range: العناصر من {first} إلى {last} من أصل {total}.
    single: العنصر {first} من أصل {total}.
    listChanged: تغيّرت القائمة منذ الصفحة السابقة، فبدأتها من جديد.
    listEnded: هذه هي القائمة كاملة.
  step:
    command.accepted: استُلم
    confirmation.accepted: جرى تأكيده
    confirmation.refused: أُرسل رمز خاطئ
    step_up.passed: اجتاز التحقق الثاني
    step_up.denied: رُفض
    effect.sent: أُرسل إلى المزوّد
    effect.unknown: لا رد واضح من المزوّد
    effect.resolved: حسمه المشرف
    observation.emitted: ورد مجددًا ولم يُكرَّر
    execution.executed: تم
    execution.failed: فشل
    execution.rejected: انتهى بلا أثر
    execution.reinstated: عاد قائمًا لأن التراجع عنه فشل
    execution.compensated: جرى التراجع عنه
  alertCause:
    undeclared_failure: ردّ المزوّد بالنجاح، لكن محتوى الرد يقول «failed». عرّف `outcome` لهذا الأمر لأتمكن من قراءته.
    unlisted_status: ردّ المزوّد بحالة غير مذكورة في `outcome`. راجع `outcome.field` وقيمه في سجل الأوامر.
    address_changed: أُرسل إلى عنوان سابق للمزوّد {provider}، فابحث عنه هناك.
    link_lost: لم يستلم الدافع رابطًا ولا رمزًا. أغلق العملية لدى {provider} وسجّلها فاشلة ليتمكن من المحاولة مجددًا.
    restored: ربما أُرسل في الفترة التي ضاعت بسبب الاستعادة.
  alert:
    effect_unknown: لا أحد يعرف إن كان هذا قد تم. ابحث عن المرجع {effect} لدى {provider}، ثم أرسل *حسم {id} تم* أو *حسم {id} فشل*
    effect_contradicted: سُجّل هذا فاشلًا، لكنه موجود لدى {provider} بالمرجع {effect}. تحقق منه ثم أرسل *حسم {id} تم*
    retried: أُعيدت محاولته أيضًا بالمعرّف {id}. إن كان ذلك قد أُرسل فربما نُفّذ مرتين.
    effect_reversed: سُجّل أن هذا تم، لكن {provider} يعرضه الآن فاشلًا أو معكوسًا بالمرجع {effect}. أُبلغ مرسله. تحقق منه ثم أرسل *حسم {id} فشل*
    effect_disputed: المسجّل أن هذا تم، لكن {provider} يقول إنه فشل. ابحث عن المرجع {effect}، ثم أرسل *حسم {id} تم* أو *حسم {id} فشل*
    undone: جرى التراجع عنه أيضًا بالأمر {id}. إن كان ذلك قد أُرسل فربما أُعيد المال مرتين.
    effect_unbooked: النتيجة معروفة، لكن تعذّر تحديث سجلاتنا. أواصل المحاولة، والخطأ مدوّن في سجل التشغيل.
    log_tampered: عُدّل سجل الأدلة من خارج Onceward. لن يُختم شيء آخر حتى يُستعاد.
    row_tampered: عُدّل القيد المحفوظ للأمر {id} من خارج Onceward. أُوقف ذلك الأمر.
    message_parked: تكرر فشل رسالة من {who} فوُضعت جانبًا. الخطأ مدوّن في سجل التشغيل.
    roles_held: 'تغيّر رقم {who} أو حسابه، فجُمّدت هذه الأدوار: {roles}. إن كان هو الشخص نفسه فأرسل *استعادة {id}*'
